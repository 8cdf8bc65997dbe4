package org.ankh.launch.job;

import java.io.IOException;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.Lifeline;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.model.ComputationException;
import org.ankh.model.Threads;

/**
 * A job with {@code --hosts}, whose ranks talk over TCP through MPJ's niodev. A remote shell starts each host's ranks,
 * so MPJ's daemon, which would run anybody's command, is not needed. Each rank holds a {@link Lifeline} to the launcher
 * and exits when it breaks.
 */
public final class TcpJob extends SupervisedJob {
    private static final int EXIT_MILLISECONDS = 3000;
    private static final int POLL_MILLISECONDS = 10;

    private final long token = new SecureRandom().nextLong();
    private final List<Lifeline> lifelines = new CopyOnWriteArrayList<>();

    /** By rank, for those that are running. */
    private final Map<Integer, Integer> processIds = new ConcurrentHashMap<>();

    private final PortTable portTable;
    private final ServerSocket lifelinePort;

    public TcpJob(List<Host> hosts, int ranks) {
        super(hosts, ranks);
        PortTable.checkCapacity(this.hosts, ranks);
        RankLimits.checkProcesses(this.hosts, ranks);
        boolean loopbackOnly = hosts.stream().allMatch(host -> host.address().isLoopbackAddress());
        portTable = new PortTable(this.hosts, ranks, Lifeline.openPort(loopbackOnly));
        lifelinePort = Lifeline.openPort(loopbackOnly);
    }

    private int hostOf(int rank) {
        return Host.indexOf(rank, ranks, hosts.size());
    }

    /**
     * The only remote command is {@code sh}, which reads the rest from its standard input. Arguments would pass through
     * a login shell of unknown kind under ssh, and through none under srun.
     */
    @Override
    void start(String[] arguments) {
        Lifeline.accept(lifelinePort, token, settings.silenceSeconds(), this::watch);
        String choice = System.getenv().getOrDefault("ANKH_REMOTE_SHELL", "");
        for (Host host : hosts) {
            int index = children.size();
            int[] own = IntStream.range(0, ranks)
                    .filter(rank -> hostOf(rank) == index)
                    .toArray();
            String script = script(host, own, arguments);
            List<String> command = new ArrayList<>(
                    choice.isBlank() && host.isLocal() ? List.of() : settings.remoteShell(choice, host.name()));
            command.add("sh");
            try {
                ChildProcess shell = new ChildProcess(command, Map.of(), false, this::receive);
                children.add(shell);
                shell.onExit(status -> {
                    String fate = ": the remote shell ended with status " + status + shell.quote();
                    receive(new ControlMessage(Kind.CHILD_ENDED, own[0], host.name(), status, host + fate));
                });
                shell.write(script);
            } catch (IOException problem) {
                throw new ComputationException(host + ": cannot run the remote shell (" + problem.getMessage() + ")");
            }
        }
    }

    /**
     * Starts one host's ranks in the background. The shell goes on reading, for the commands of {@link #stop}. A remote
     * shell need not pass standard error back, so everything returns on standard output.
     */
    private String script(Host host, int[] own, String[] arguments) {
        Map<String, String> variables = rankVariables();
        variables.put("ANKH_TCP_RANKS", Integer.toString(ranks));
        variables.put("ANKH_TCP_LOCAL_RANKS", Integer.toString(own.length));
        variables.put("ANKH_TCP_MPJ_HOME", Installation.mpjHome().toString());
        variables.put(RankEnvironment.HOST, host.name());
        variables.put(RankEnvironment.ADDRESS, host.address().getHostAddress());
        variables.put(
                RankEnvironment.LAUNCHER,
                host.returnAddress().getHostAddress() + " " + lifelinePort.getLocalPort() + " " + portTable.port() + " "
                        + token);
        return "trap wait EXIT; cd " + quote(Stream.of(System.getProperty("user.dir"))) + " || exit\n"
                + "export " + quote(variables.entrySet().stream().map(Object::toString)) + "\n"
                + "set -- " + quote(Stream.concat(Stream.of(Installation.script("run-rank")), Stream.of(arguments)))
                + "; ls -d \"$1\" >/dev/null || exit\n"
                + "for rank in " + quote(IntStream.of(own).mapToObj(Integer::toString))
                + "; do ANKH_TCP_RANK=$rank sh \"$@\" </dev/null 2>&1 & done\n";
    }

    /** Any texts as literal words for a POSIX shell. */
    private static String quote(Stream<String> words) {
        return words.map(word -> "'" + word.replace("'", "'\\''") + "'").collect(Collectors.joining(" "));
    }

    private void watch(Lifeline lifeline) {
        lifelines.add(lifeline);
        String host = hosts.get(hostOf(lifeline.rank())).name();
        Threads.start("lifeline", () -> {
            Kind kind = lifeline.awaitEnd() == Lifeline.CUT ? Kind.LINK_CUT : Kind.EXITED;
            receive(new ControlMessage(kind, lifeline.rank(), host, 0, "the launcher"));
        });
    }

    @Override
    void receive(ControlMessage message) {
        if (message.kind() == Kind.STARTED) {
            processIds.put(message.rank(), message.number());
        } else if (message.kind() == Kind.EXITED || message.kind() == Kind.KILLED) {
            processIds.remove(message.rank());
        }
        super.receive(message);
    }

    @Override
    String notStarted(int rank, String why) {
        int host = hostOf(rank);
        return hosts.get(host) + ": cannot start the job there: " + why
                + children.get(host).quote();
    }

    @Override
    void connected() {
        Lifeline.close(lifelinePort);
        portTable.close();
    }

    @Override
    void stop() {
        connected();
        lifelines.forEach(lifeline -> lifeline.announce(0));
        for (int waited = 0; waited < EXIT_MILLISECONDS && !processIds.isEmpty(); waited += POLL_MILLISECONDS) {
            Threads.sleep(POLL_MILLISECONDS);
        }
        // A rank that is stopped or stuck must be killed, and its files may be on a disk that only its host has.
        processIds.forEach((rank, id) -> children.get(hostOf(rank)).write("kill -9 " + id + "\n"));
        for (ControlMessage file : temporaryFiles) {
            children.get(hostOf(file.rank())).write("rm -f " + quote(Stream.of(file.text())) + "\n");
        }
        children.stream()
                .map(child -> Threads.start("stop", child::stop))
                .toList()
                .forEach(thread -> Threads.join(thread, Long.MAX_VALUE));
    }
}
