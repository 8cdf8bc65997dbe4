package org.ankh.launch.cluster;

import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.cluster.RootCause.Report;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.RankArguments;
import org.ankh.model.ComputationException;
import org.jspecify.annotations.Nullable;

/** A job with a JVM for each rank, over niodev. It starts an agent on each host, and follows the job to its end. */
public final class Cluster {
    private static final int PORT_ATTEMPTS = 20;
    private static final long FAREWELL_MILLISECONDS = 5000;
    private static final long FOR_EVER = Long.MAX_VALUE;

    private final LaunchSettings settings = LaunchSettings.installed();
    private final long startMilliseconds = TimeUnit.SECONDS.toMillis(settings.startSeconds());
    private final int silenceSeconds = settings.silenceSeconds();
    private final Path mpjHome = Installation.mpjHome();
    private final List<RemoteShell> sessions = new CopyOnWriteArrayList<>();
    private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();
    private final List<Report> answers = new ArrayList<>();
    private final List<Host> hosts;
    private final int ranks;
    private volatile @Nullable Starter starter;

    public Cluster(List<Host> hosts, int ranks) {
        this.hosts = hosts.subList(0, Math.min(hosts.size(), ranks));
        this.ranks = ranks;
        Starter.checkCapacity(this.hosts, ranks);
    }

    /** Runs {@code main} of the entry class on each rank and returns the worst status, or exits with a failure. */
    public int run(Class<?> entry, String[] arguments) {
        Threads.atExit(this::stop);
        List<InetSocketAddress> agents = startAgents();
        int port = agreeOnPort();
        startDaemons(agents);
        List<String> job = new ArrayList<>(List.of("-np", Integer.toString(ranks), entry.getName()));
        job.addAll(RankArguments.disguise(arguments));
        try (Starter mpjrun = new Starter(mpjHome, hosts, port, job)) {
            starter = mpjrun;
            await(Kind.STARTED, this::ranksOn, host -> "its ranks did not start" + mpjrun.quote());
            await(
                    Kind.JOINED,
                    this::ranksOn,
                    host -> "its ranks could not connect to the others; is a firewall in the way?");
        }
        int status = 0;
        while (count(Kind.DONE) < ranks) {
            advance(FOR_EVER);
        }
        for (Report done : take(Kind.DONE)) {
            status = Math.max(status, done.note().number(1));
        }
        return status;
    }

    private int ranksOn(int host) {
        return Host.share(ranks, hosts.size(), host);
    }

    private List<InetSocketAddress> startAgents() {
        String choice = System.getenv().getOrDefault("ANKH_REMOTE_SHELL", "");
        for (Host host : hosts) {
            int index = sessions.size();
            RemoteShell session = new RemoteShell(host, settings.remoteShell(choice, host), mpjHome, silenceSeconds);
            sessions.add(session);
            session.listen(note -> reports.add(new Report(index, note)));
        }
        InetSocketAddress[] agents = new InetSocketAddress[hosts.size()];
        for (Report hello : await(
                Kind.HELLO,
                host -> 1,
                host -> "the remote shell did not answer" + sessions.get(host).quote())) {
            agents[hello.host()] = new InetSocketAddress(
                    hosts.get(hello.host()).address(), hello.note().number(0));
        }
        return List.of(agents);
    }

    /** MPJ needs the same port for the daemons of all hosts. */
    private int agreeOnPort() {
        for (int attempt = 0; attempt < PORT_ATTEMPTS; attempt++) {
            int port = MpjProcess.randomPort();
            sessions.forEach(session -> session.send(ControlMessage.of(Kind.PORT, port)));
            if (await(Kind.PORT, host -> 1, host -> "it did not answer").stream()
                    .allMatch(reply -> Boolean.parseBoolean(reply.note().text(0)))) {
                return port;
            }
        }
        throw new ComputationException("found no port that is free on all hosts; are two of them the same machine?");
    }

    private void startDaemons(List<InetSocketAddress> agents) {
        long job = ThreadLocalRandom.current().nextLong();
        List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();
        for (int host = 0; host < hosts.size(); host++) {
            AgentAssignment orders = new AgentAssignment(
                    job, host, ranksOn(host), hosts.get(host).returnAddress().getHostAddress(), agents, flags);
            sessions.get(host).send(orders.note());
        }
        await(Kind.START, host -> 1, host -> "its MPJ daemon did not start");
    }

    /** Takes the notes of one step of the start, as many from each host as expected. */
    private List<Report> await(Kind kind, IntUnaryOperator expected, IntFunction<String> complaint) {
        int total = IntStream.range(0, hosts.size()).map(expected).sum();
        while (count(kind) < total) {
            if (!advance(startMilliseconds)) {
                List<Report> got = take(kind);
                int late = IntStream.range(0, hosts.size())
                        .filter(host -> got.stream()
                                        .filter(report -> report.host() == host)
                                        .count()
                                < expected.applyAsInt(host))
                        .findFirst()
                        .orElseThrow();
                throw new ComputationException(
                        hosts.get(late) + ": after " + settings.startSeconds() + " s, " + complaint.apply(late));
            }
        }
        return take(kind);
    }

    private long count(Kind kind) {
        return answers.stream().filter(answer -> answer.note().kind() == kind).count();
    }

    private List<Report> take(Kind kind) {
        List<Report> taken =
                answers.stream().filter(answer -> answer.note().kind() == kind).toList();
        answers.removeIf(answer -> answer.note().kind() == kind);
        return taken;
    }

    /** Deals with the next report, and returns whether there was one in time. */
    private boolean advance(long milliseconds) {
        Report report = Threads.poll(reports, milliseconds);
        if (report == null) {
            return false;
        }
        Kind kind = report.note().kind();
        if (RootCause.ALARMS.contains(kind)) {
            Exit.with(judge(report));
        } else if (kind == Kind.OUT || kind == Kind.ERR) {
            print(report.note());
        } else {
            answers.add(report);
        }
        return true;
    }

    private Failure judge(Report first) {
        List<Report> alarms = new ArrayList<>(List.of(first));
        Threads.sleep(RootCause.graceMilliseconds(first.note().kind()));
        for (Report report : List.copyOf(reports)) {
            Kind kind = report.note().kind();
            if (RootCause.ALARMS.contains(kind)) {
                alarms.add(report);
            } else if (kind == Kind.OUT || kind == Kind.ERR) {
                print(report.note());
            }
        }
        return RootCause.of(alarms, hosts, silenceSeconds);
    }

    private static void print(ControlMessage note) {
        PrintStream stream = note.kind() == Kind.OUT ? System.out : System.err;
        stream.writeBytes(note.bytes());
        if (System.out.checkError()) {
            throw new ComputationException("cannot write to standard output");
        }
    }

    private void stop() {
        sessions.forEach(RemoteShell::hangUp);
        Starter mpjrun = starter;
        if (mpjrun != null) {
            mpjrun.close();
        }
        long deadline = System.currentTimeMillis() + FAREWELL_MILLISECONDS;
        sessions.parallelStream().forEach(session -> session.killAfter(deadline - System.currentTimeMillis()));
    }
}
