package org.ankh.launch;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.ankh.comm.Communicator;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.kernel.Vectors;
import org.ankh.launch.cluster.Host;
import org.ankh.launch.cluster.HostFile;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.model.InputException;

/** {@code ankh doctor}: describes this machine, and then proves MPJ Express and the hosts with a small real job. */
final class Doctor {
    static final String COMMAND = "doctor";

    private static final String HOSTS = "--hosts";
    private static final int ROUND_TRIPS = 201;
    private static final String HELP = """
            Usage: ankh doctor [--hosts FILE]
            Shows the JDK, the vector width and MPJ Express, and runs a small job on two local ranks.
                  --hosts FILE   Run it on one rank of each of these hosts instead.
            """;

    private Doctor() {}

    static int examine(Launcher launcher, String[] arguments) {
        List<String> options = List.of(arguments).subList(1, arguments.length);
        if (options.contains("--help") || options.contains("-h")) {
            System.out.print(HELP);
            return 0;
        }
        List<Host> hosts = options.isEmpty() ? List.of() : HostFile.read(hostFile(options));
        row(System.out, "JDK", System.getProperty("java.home"));
        row(System.out, "this machine", describeJvm());
        row(System.out, "MPJ Express 0.44", Installation.mpjHome().toString());
        if (hosts.isEmpty()) {
            return launcher.runHere(2, new String[] {COMMAND});
        }
        String[] names = Stream.concat(Stream.of(COMMAND), hosts.stream().map(Host::toString))
                .toArray(String[]::new);
        return launcher.runOn(hosts, hosts.size(), names);
    }

    private static String hostFile(List<String> options) {
        if (options.size() == 2 && options.get(0).equals(HOSTS)) {
            return options.get(1);
        }
        if (options.size() == 1 && options.get(0).startsWith(HOSTS + "=")) {
            return options.get(0).substring(HOSTS.length() + 1);
        }
        throw new InputException("usage: ankh doctor [--hosts FILE]");
    }

    /** Rank 0 prints a row for each rank. The arguments after the command, if any, are the rows' labels. */
    static int examineRanks(String[] arguments, Communicator communicator, PrintStream out) {
        Ranks ranks = new Ranks(communicator);
        Message message = new Message();
        if (ranks.rank() != 0) {
            for (int trip = 0; trip < ROUND_TRIPS; trip++) {
                ranks.send(0, Tag.OUTPUT, ranks.receive(0, Tag.OUTPUT, message));
            }
            describeJvm().chars().forEach(message::put);
            ranks.send(0, Tag.OUTPUT, message);
            return 0;
        }
        for (int rank = 0; rank < ranks.size(); rank++) {
            String label = arguments.length > ranks.size() ? arguments[rank + 1] : "rank " + rank;
            row(out, label, rank == 0 ? describeJvm() : interview(ranks, rank, message));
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
        StringBuilder text = new StringBuilder();
        ranks.receive(rank, Tag.OUTPUT, message);
        while (message.hasNext()) {
            text.append((char) message.nextInt());
        }
        return text + ", round trip " + times[ROUND_TRIPS / 2] / 1000 + " us";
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
