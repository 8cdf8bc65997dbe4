package org.ankh.launch;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.ankh.cli.RankLayout.Device;
import org.ankh.comm.Communicator;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.kernel.Vectors;
import org.ankh.launch.cluster.Host;
import org.ankh.launch.cluster.HostFile;
import org.ankh.launch.mpi.MpiEnvironment;
import org.ankh.launch.mpi.NativeJob;
import org.ankh.launch.mpi.World;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/** {@code ankh doctor}: describes this machine, and then proves MPJ Express and the hosts with a small real job. */
final class Doctor {
    static final String COMMAND = "doctor";

    private static final int ROUND_TRIPS = 201;
    private static final String USAGE = "ankh doctor [--hosts FILE] [--device native]";
    private static final String HELP = "Usage: " + USAGE + """

            Shows the JDK, the vector width, MPJ Express and the system's MPI, and runs a small job on two local ranks.
                  --hosts FILE      Run it on one rank of each of these hosts instead.
                  --device native   Run it over the system's MPI.
            """;

    private Doctor() {}

    static int examine(Launcher launcher, String[] arguments) {
        List<String> words = Stream.of(arguments)
                .skip(1)
                .flatMap(word -> Stream.of(word.startsWith("--") ? word.split("=", 2) : new String[] {word}))
                .toList();
        if (words.contains("--help") || words.contains("-h")) {
            System.out.print(HELP);
            return 0;
        }
        Map<String, String> options = options(words);
        Device device = options.getOrDefault("--device", "").equalsIgnoreCase("native") ? Device.NATIVE : Device.MPJ;
        String[] overMpi = {COMMAND, "--device=native"};
        if (device == Device.NATIVE && MpiEnvironment.isRank()) {
            return launcher.runNativeRank(overMpi);
        }
        String file = options.get("--hosts");
        List<Host> hosts = file == null ? List.of() : HostFile.read(file);
        row(System.out, "JDK", System.getProperty("java.home"));
        row(System.out, "this machine", describeJvm());
        if (device == Device.MPJ) {
            row(System.out, "MPJ Express 0.44", Installation.mpjHome().toString());
        }
        row(System.out, "native MPI", describeMpi());
        String[] names = Stream.concat(Stream.of(COMMAND), hosts.stream().map(Host::toString))
                .toArray(String[]::new);
        return launcher.run(hosts, hosts.isEmpty() ? 2 : hosts.size(), device, device == Device.MPJ ? names : overMpi);
    }

    private static Map<String, String> options(List<String> words) {
        Map<String, String> options = new HashMap<>();
        for (int i = 0; i < words.size(); i += 2) {
            boolean valid = i + 1 < words.size()
                    && (words.get(i).equals("--hosts")
                            || (words.get(i).equals("--device")
                                    && words.get(i + 1).matches("(?i)native|mpj")));
            if (!valid || options.put(words.get(i), words.get(i + 1)) != null) {
                throw new InputException("usage: " + USAGE);
            }
        }
        return options;
    }

    /** Compiles the bridge if it can, so that batch jobs find it ready. */
    private static String describeMpi() {
        try {
            return NativeJob.version() + ", through " + World.library();
        } catch (ComputationException absent) {
            return "not available: " + absent.getMessage();
        }
    }

    /** Rank 0 prints a row for each rank. The arguments after the command, if any, are the rows' labels. */
    static int examineRanks(String[] arguments, Communicator communicator, PrintStream out) {
        Ranks ranks = new Ranks(communicator);
        Message message = new Message();
        boolean named = arguments.length > ranks.size() && !arguments[1].startsWith("--");
        String own =
                describeJvm() + (named ? "" : ", on " + Installation.hostName().orElse("localhost"));
        if (ranks.rank() != 0) {
            for (int trip = 0; trip < ROUND_TRIPS; trip++) {
                ranks.send(0, Tag.OUTPUT, ranks.receive(0, Tag.OUTPUT, message));
            }
            ranks.send(0, Tag.OUTPUT, message.putText(own));
            return 0;
        }
        for (int rank = 0; rank < ranks.size(); rank++) {
            String label = named ? arguments[rank + 1] : "rank " + rank;
            row(out, label, rank == 0 ? own : interview(ranks, rank, message));
        }
        out.println("All checks passed.");
        return 0;
    }

    private static String interview(Ranks ranks, int rank, Message message) {
        long[] times = new long[ROUND_TRIPS];
        for (int trip = 0; trip < ROUND_TRIPS; trip++) {
            long start = System.nanoTime();
            ranks.send(rank, Tag.OUTPUT, message.clear());
            ranks.receive(rank, Tag.OUTPUT, message);
            times[trip] = System.nanoTime() - start;
        }
        Arrays.sort(times);
        return ranks.receive(rank, Tag.OUTPUT, message).nextText() + ", round trip " + times[ROUND_TRIPS / 2] / 1000
                + " us";
    }

    private static String describeJvm() {
        return "Java " + System.getProperty("java.version") + ", "
                + Runtime.getRuntime().availableProcessors() + " cores, heap " + Failure.heapMebibytes()
                + " MiB, kernels " + Vectors.name(Vectors.available());
    }

    private static void row(PrintStream out, String label, String text) {
        out.printf(Locale.ROOT, "%-18s %s%n", label, text);
    }
}
