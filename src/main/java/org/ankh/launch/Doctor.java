package org.ankh.launch;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ankh.cli.RankLayout.Device;
import org.ankh.comm.Communicator;
import org.ankh.kernel.Vectors;
import org.ankh.launch.job.Host;
import org.ankh.launch.job.HostFile;
import org.ankh.launch.job.MpirunJob;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.launch.rank.Transport;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Tag;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** {@code ankh doctor}: describes this machine, and then tries MPJ Express or MPI and the hosts with a small job. */
@Command(
        name = "ankh doctor",
        description = "Shows the JDK, the vector width, MPJ Express and MPI, and runs a small job on two local ranks.")
final class Doctor {
    static final String COMMAND = "doctor";

    private static final int ROUND_TRIPS = 201;

    @Option(names = "--hosts", paramLabel = "FILE", description = "Run one rank on each of these hosts instead.")
    private @Nullable String hostFile;

    @Option(names = "--device", paramLabel = "D", description = "native, to run the job over the system's MPI.")
    private Device device = Device.MPJ;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    private boolean help;

    /** Runs the command as the user typed it, and returns its status. */
    int examine(Launcher launcher, String[] arguments) {
        CommandLine parser =
                new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
        try {
            parser.parseArgs(Arrays.copyOfRange(arguments, 1, arguments.length));
        } catch (ParameterException misuse) {
            throw new InputException(misuse.getMessage() + "; usage: ankh doctor [--hosts FILE] [--device native]");
        }
        if (help) {
            parser.setUsageHelpWidth(100).usage(System.out, CommandLine.Help.Ansi.OFF);
            return 0;
        }
        String[] forRanks = {COMMAND};
        launcher.runIfRank(device, forRanks);
        List<Host> hosts = hostFile == null ? List.of() : HostFile.read(hostFile);
        row(System.out, "JDK", System.getProperty("java.home"));
        row(System.out, "this machine", describeJvm());
        if (device == Device.MPJ) {
            row(System.out, "MPJ Express 0.44", Installation.mpjHome().toString());
        }
        row(System.out, "native MPI", describeMpi());
        return launcher.run(hosts, hosts.isEmpty() ? 2 : hosts.size(), device, forRanks);
    }

    /** Also compiles the bridge to MPI, so that batch jobs find it ready. */
    private static String describeMpi() {
        try {
            return MpirunJob.version() + ", through " + Transport.mpiLibrary();
        } catch (ComputationException absent) {
            return "not available: " + absent.getMessage();
        }
    }

    /** Runs on each rank of the small job. Rank 0 prints a row for each rank, with the round-trip time to it. */
    static int examineRanks(Communicator communicator, PrintStream out) {
        Ranks ranks = new Ranks(communicator);
        Message message = new Message();
        boolean overTcp = System.getenv(RankEnvironment.HOST) != null;
        String label = overTcp ? "host " + RankEnvironment.host() : "rank " + ranks.rank();
        String own = describeJvm() + (overTcp ? "" : ", on " + RankEnvironment.host());
        if (ranks.rank() != 0) {
            for (int trip = 0; trip < ROUND_TRIPS; trip++) {
                ranks.send(0, Tag.OUTPUT, ranks.receive(0, Tag.OUTPUT, message));
            }
            ranks.send(0, Tag.OUTPUT, message.putText(label).putText(own));
            return 0;
        }
        row(out, label, own);
        for (int rank = 1; rank < ranks.size(); rank++) {
            long nanoseconds = medianRoundTrip(ranks, rank, message);
            ranks.receive(rank, Tag.OUTPUT, message);
            row(out, message.nextText(), message.nextText() + ", round trip " + nanoseconds / 1000 + " us");
        }
        out.println("All checks passed.");
        return 0;
    }

    private static long medianRoundTrip(Ranks ranks, int rank, Message message) {
        long[] times = new long[ROUND_TRIPS];
        for (int trip = 0; trip < ROUND_TRIPS; trip++) {
            long start = System.nanoTime();
            ranks.send(rank, Tag.OUTPUT, message.clear());
            ranks.receive(rank, Tag.OUTPUT, message);
            times[trip] = System.nanoTime() - start;
        }
        Arrays.sort(times);
        return times[ROUND_TRIPS / 2];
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
