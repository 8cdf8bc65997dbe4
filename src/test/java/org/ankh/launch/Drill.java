package org.ankh.launch;

import java.io.File;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Communicator;
import org.ankh.model.InputException;
import org.ankh.model.Threads;
import org.ankh.parallel.Ranks;
import org.ankh.report.OutputFile;

/** Jobs for {@code cluster-tests} that go through the real launcher: {@code energy DRILL [VALUE] --ranks N}. */
public final class Drill {
    private static final Launcher LAUNCHER = new Launcher(Drill.class, Drill::run);

    private Drill() {}

    public static void main(String[] arguments) {
        LAUNCHER.enter(arguments, () -> LAUNCHER.run(arguments));
    }

    private static int run(String[] words, Communicator own, int localRanks, PrintStream out, PrintStream err) {
        Ranks ranks = new Ranks(own);
        String drill = words[1];
        String value = words[2];
        boolean chosen = value.equals(Integer.toString(own.rank()));
        switch (drill) {
            case "exchange" -> Exchanges.check(own);
            case "latency" -> Exchanges.time(own, out);
            case "echo" -> {
                if (own.rank() == 0) {
                    out.println(value + "\n\nEXIT\nlocal ranks " + localRanks);
                    err.println("a notice");
                }
                return 0;
            }
            case "status" -> {
                return chosen ? 2 : 0;
            }
            case "throw", "refuse", "exhaust" -> {
                if (chosen) {
                    fail(drill);
                }
            }
            case "signals" -> provokeFaults();
            case "vanish" -> vanishWhileWriting(Path.of(value));
            case "wait" -> waitFor(Path.of(value), ranks, out);
            default -> throw new IllegalArgumentException(drill);
        }
        double sum = ranks.sum(1);
        if (own.rank() == 0) {
            out.println(drill + " passed on " + (int) sum + " ranks");
        }
        return 0;
    }

    private static void fail(String how) {
        if (how.equals("throw")) {
            throw new ArithmeticException("planted fault");
        }
        if (how.equals("refuse")) {
            throw new InputException("planted refusal");
        }
        List<double[]> hoard = new ArrayList<>();
        while (hoard.size() < Integer.MAX_VALUE) {
            hoard.add(new double[512]);
        }
    }

    /** Compiled code finds a null by the SIGSEGV that it causes, and a JVM that has lost that signal dies of it. */
    private static void provokeFaults() {
        int[][] rows = new int[200_000][1];
        rows[rows.length - 1] = null;
        try {
            Arrays.stream(rows).mapToInt(row -> row[0]).max();
        } catch (NullPointerException expected) {
            return;
        }
        throw new IllegalStateException("no fault");
    }

    /** Rewrites a file over and over, and halts the JVM when it sees the temporary copy. */
    private static void vanishWhileWriting(Path name) {
        Threads.start("saboteur", () -> {
            while (Arrays.stream(new File(".").list()).noneMatch(file -> file.endsWith(".part"))) {
                Threads.sleep(1);
            }
            Runtime.getRuntime().halt(1);
        });
        for (int attempt = 0; attempt < 100; attempt++) {
            try (OutputFile file = OutputFile.create(name, List.of())) {
                file.write(new byte[32 << 20]);
                file.commit();
            }
        }
    }

    /** Prints each rank's process, and then keeps the ranks talking until a file appears. */
    private static void waitFor(Path signal, Ranks ranks, PrintStream out) {
        out.println("rank " + ranks.rank() + " pid " + ProcessHandle.current().pid());
        while (!ranks.any(signal.toFile().exists())) {
            Threads.sleep(50);
        }
    }
}
