package org.ankh.bench;

import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ankh.comm.LocalCommunicator;
import org.ankh.solver.SystemFile;

/**
 * Writes a large file of AMOEBA water, and prints what reading it costs a rank: {@code LargeFile FILE COPIES}. It holds
 * COPIES³ of the bundled box, with every atom displaced at random so that no two copies are alike.
 */
public final class LargeFile {
    private static final Path EXAMPLES = Path.of(System.getProperty("ankh.root"), "examples");
    private static final double SHAKE = 0.02;
    private static final int ROUNDS = 3;

    private LargeFile() {}

    /** The processor time of the slowest rank, and the mean heap that the ranks keep. */
    private record Cost(double seconds, double megabytes) {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 2 || !arguments[0].endsWith(".xyz") || !arguments[1].matches("[1-9]\\d?")) {
            System.err.println("usage: LargeFile FILE.xyz COPIES");
            System.exit(2);
        }
        Path file = Path.of(arguments[0]).toAbsolutePath();
        write(file, Integer.parseInt(arguments[1]));
        List<Integer> counts = List.of(1, 2, 4, 8);
        Map<Integer, Cost[]> costs = new TreeMap<>();
        for (int round = 0; round < ROUNDS; round++) {
            for (int ranks : counts) {
                costs.computeIfAbsent(ranks, absent -> new Cost[ROUNDS])[round] = read(file, ranks);
            }
        }
        System.out.println("| Ranks | Processor time of the slowest, s | Heap kept by each, MB |\n|---|---|---|");
        costs.forEach((ranks, rounds) -> {
            Arrays.sort(rounds, (a, b) -> Double.compare(a.seconds(), b.seconds()));
            Cost median = rounds[ROUNDS / 2];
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
    private static Cost read(Path file, int ranks) {
        long before = liveBytes();
        double[] seconds = new double[ranks];
        List<SystemFile> shares = LocalCommunicator.run(ranks, communicator -> {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            SystemFile share =
                    SystemFile.reader(file).communicator(communicator).open();
            seconds[communicator.rank()] =
                    (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
            return share;
        });
        double megabytes = (liveBytes() - before) / 1e6 / ranks;
        Reference.reachabilityFence(shares);
        shares.forEach(SystemFile::close);
        return new Cost(Arrays.stream(seconds).max().orElseThrow(), megabytes);
    }

    private static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
