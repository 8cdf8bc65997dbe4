package org.ankh.launch;

import com.sun.management.ThreadMXBean;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;
import org.ankh.comm.Communicator;
import org.ankh.parallel.Ranks;

/** Holds a communicator on real ranks to its contract. */
final class Exchanges {
    /** Around the buffer sizes and the piece size, above MPJ's protocol switch, and above the sockets' buffers. */
    private static final int[] LENGTHS = {0, 1, 128, 129, 600_000, 3, 8159, 8160, 8161, 16_320, 16_385, 0, 7};

    private static final int TAGS = 2;

    private Exchanges() {}

    /** Every rank sends everything before it receives anything, and then takes the tags in the opposite order. */
    static void check(Communicator own) {
        double[] values = new double[Arrays.stream(LENGTHS).max().orElseThrow()];
        for (int round = 0; round < 2; round++) {
            for (int step = 1; step < Math.min(own.size(), 4); step++) {
                for (int tag = 0; tag < TAGS; tag++) {
                    send(own, (own.rank() + step) % own.size(), tag, round, values);
                }
            }
            for (int step = 1; step < Math.min(own.size(), 4); step++) {
                for (int tag = TAGS - 1; tag >= 0; tag--) {
                    receive(own, (own.rank() - step + own.size()) % own.size(), tag, round, values);
                }
            }
        }
        checkWarmAllocation(own, values);
    }

    private static double value(int from, int to, int tag, int message, int index) {
        return Math.PI * index + 1e7 * message + 1e9 * tag + 1e10 * from + 1e12 * to;
    }

    private static void send(Communicator own, int to, int tag, int round, double[] values) {
        for (int m = 0; m < LENGTHS.length; m++) {
            for (int i = 0; i < LENGTHS[m]; i++) {
                values[i] = value(own.rank(), to, tag, m + round, i);
            }
            own.send(to, tag, values, LENGTHS[m]);
        }
    }

    private static void receive(Communicator own, int from, int tag, int round, double[] values) {
        for (int m = 0; m < LENGTHS.length; m++) {
            require(own.probe(from, tag) == LENGTHS[m] && own.probe(from, tag) == LENGTHS[m], "a wrong length");
            own.receive(from, tag, values, LENGTHS[m]);
            for (int i = 0; i < LENGTHS[m]; i++) {
                require(values[i] == value(from, own.rank(), tag, m + round, i), "a wrong value");
            }
        }
    }

    private static void checkWarmAllocation(Communicator own, double[] values) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Ranks ranks = new Ranks(own);
        int rounds = 10;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int round = 0; round < rounds; round++) {
            own.send((own.rank() + 1) % own.size(), 0, values, values.length);
            own.receive((own.rank() + own.size() - 1) % own.size(), 0, values, values.length);
            ranks.sum(1);
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        require(allocated < 0.05 * rounds * values.length * Double.BYTES, "allocated " + allocated + " bytes");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }

    /** Prints the median one-way time between ranks 0 and 1, by message size. */
    static void time(Communicator own, PrintStream out) {
        for (int length : new int[] {1, 1 << 10, 1 << 17}) {
            double[] values = new double[length];
            long[] times = new long[own.rank() > 1 ? 0 : length > 1 << 10 ? 500 : 20_000];
            for (int i = 0; i < times.length; i++) {
                long start = System.nanoTime();
                for (int turn = 0; turn < 2; turn++) {
                    if (turn == own.rank()) {
                        own.send(1 - turn, 0, values, length);
                    } else {
                        own.receive(turn, 0, values, length);
                    }
                }
                times[i] = System.nanoTime() - start;
            }
            if (own.rank() == 0) {
                Arrays.sort(times);
                out.printf(Locale.ROOT, "%d bytes: %.1f us%n", length * Double.BYTES, times[times.length / 2] / 2e3);
            }
        }
    }
}
