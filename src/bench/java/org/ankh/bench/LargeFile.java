package org.ankh.bench;

import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.ankh.comm.Communicator;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.solver.Atoms;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;

/**
 * Writes a large file of AMOEBA water, and prints what it costs a rank: {@code LargeFile FILE COPIES read|step}. It
 * holds COPIES³ of the bundled box, with every atom displaced at random so that no two copies are alike. A step adds
 * set-up and polarized forces to the reading.
 */
public final class LargeFile {
    private static final Path EXAMPLES = Path.of(System.getProperty("ankh.root"), "examples");
    private static final double SHAKE = 0.02;
    private static final int ROUNDS = 3;

    private LargeFile() {}

    /** The processor time of the slowest rank for reading, and the mean heap that the ranks keep. */
    private record Cost(double seconds, double megabytes) {}

    public static void main(String[] arguments) throws IOException {
        if (!String.join(" ", arguments).matches(".+\\.xyz [1-9]\\d? (read|step)") || arguments.length != 3) {
            System.err.println("usage: LargeFile FILE.xyz COPIES read|step");
            System.exit(2);
        }
        Path file = Path.of(arguments[0]).toAbsolutePath();
        write(file, Integer.parseInt(arguments[1]));
        boolean step = arguments[2].equals("step");
        int repeats = step ? 1 : ROUNDS;
        Map<Integer, Cost[]> costs = new TreeMap<>();
        for (int round = 0; round < repeats; round++) {
            for (int ranks : List.of(1, 2, 4, 8)) {
                costs.computeIfAbsent(ranks, absent -> new Cost[repeats])[round] = measure(file, ranks, step);
            }
        }
        System.out.println("| Ranks | Reading, s | Heap kept by each, MB |\n|---|---|---|");
        costs.forEach((ranks, rounds) -> {
            Arrays.sort(rounds, (a, b) -> Double.compare(a.seconds(), b.seconds()));
            Cost median = rounds[repeats / 2];
            System.out.printf(Locale.ROOT, "| %d | %.2f | %.0f |%n", ranks, median.seconds(), median.megabytes());
        });
    }

    private static void write(Path file, int copies) throws IOException {
        String key = "parameters \"" + EXAMPLES.resolve("amoeba-water.prm") + "\"\newald\n";
        Command.write(Path.of(file.toString().replaceFirst("xyz$", "key")), key);
        Random random = new Random(1);
        try (SystemFile unit = SystemFile.reader(EXAMPLES.resolve("water.xyz"))
                        .replicate(copies, copies, copies)
                        .open();
                Writer out = Files.newBufferedWriter(file)) {
            double[] positions = unit.positions();
            double edge = unit.box().vectors()[0];
            out.write(positions.length / 3 + "\n" + Command.line(edge, edge, edge, 90, 90, 90));
            for (int atom = 0; 3 * atom < positions.length; atom++) {
                out.write(atom + 1 + (atom % 3 == 0 ? " O " : " H "));
                for (int axis = 0; axis < 3; axis++) {
                    out.write(Math.rint(1e6 * (positions[3 * atom + axis] + SHAKE * random.nextGaussian())) / 1e6
                            + " ");
                }
                out.write(atom % 3 == 0 ? "1 " + (atom + 2) + " " + (atom + 3) : "2 " + (atom - atom % 3 + 1));
                out.write('\n');
            }
        }
    }

    /** The ranks are threads here, so that one clock and one heap measure them all. */
    private static Cost measure(Path file, int ranks, boolean step) {
        long before = liveBytes();
        double[] seconds = new double[ranks];
        List<Object> kept = LocalCommunicator.run(ranks, communicator -> {
            ThreadMXBean clock = ManagementFactory.getThreadMXBean();
            long start = clock.getCurrentThreadCpuTime();
            try (SystemFile share =
                    SystemFile.reader(file).communicator(communicator).open()) {
                seconds[communicator.rank()] = (clock.getCurrentThreadCpuTime() - start) / 1e9;
                return step ? List.of(share, step(share, communicator)) : share;
            }
        });
        double megabytes = (liveBytes() - before) / 1e6 / ranks;
        Reference.reachabilityFence(kept);
        return new Cost(Arrays.stream(seconds).max().orElseThrow(), megabytes);
    }

    private static ForceFieldSolver step(SystemFile share, Communicator ranks) {
        long all = share.forceField().atoms();
        long[] own = LongStream.range(all * ranks.rank() / ranks.size(), all * (ranks.rank() + 1) / ranks.size())
                .toArray();
        Atoms atoms = Atoms.of(share.positions(own), own);
        ForceFieldSolver solver = Solver.builder().communicator(ranks).plan(share.forceField(), share.box(), atoms);
        solver.forcesAndVirial(share.box(), atoms, new ForceFieldResult());
        return solver;
    }

    private static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
