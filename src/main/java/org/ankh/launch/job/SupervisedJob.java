package org.ankh.launch.job;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.LaunchSettings;
import org.ankh.launch.process.TemporaryFiles;
import org.ankh.model.ComputationException;
import org.ankh.model.Threads;

/**
 * A job with a JVM for each rank, as the launcher sees it. A subclass starts {@code mpi-launch/run-rank} once for each
 * rank. This class follows the ranks' control messages, and turns them into one exit status and at most one error.
 */
public abstract sealed class SupervisedJob permits MpirunJob, TcpJob {
    /** What the launcher script and the JVM read. Other hosts do not inherit the user's environment. */
    private static final List<String> FORWARDED = List.of(
            "ANKH_MPJ_SOURCE",
            "JAVA_TOOL_OPTIONS",
            "JDK_JAVA_OPTIONS",
            "_JAVA_OPTIONS",
            "XDG_CACHE_HOME",
            "LC_ALL",
            "LC_CTYPE",
            "LANG",
            "LD_LIBRARY_PATH");

    /** Ranks say nothing while they connect to each other, and many ranks take longer. */
    private static final int RANKS_PER_ALLOWANCE = 256;

    final LaunchSettings settings = new LaunchSettings();
    final List<ChildProcess> children = new CopyOnWriteArrayList<>();
    final List<ControlMessage> temporaryFiles = new CopyOnWriteArrayList<>();
    final List<Host> hosts;
    final int ranks;

    private final BlockingQueue<ControlMessage> inbox = new LinkedBlockingQueue<>();
    private final BitSet started = new BitSet();
    private final BitSet done = new BitSet();

    SupervisedJob(List<Host> hosts, int ranks) {
        this.hosts = hosts.subList(0, Math.min(hosts.size(), ranks));
        this.ranks = ranks;
    }

    /** Starts the ranks with the user's arguments, and adds the processes that do so to {@link #children}. */
    abstract void start(String[] arguments);

    /** Called once all ranks are connected to each other. */
    void connected() {
        TemporaryFiles.deleteAll();
    }

    /** Called once all ranks are done, for results that do not travel as control messages. */
    void awaitResults() {}

    /** Ends whatever is left of the job, and deletes the ranks' half-written files. Runs as the launcher exits. */
    abstract void stop();

    /** The error message for a rank whose JVM has not started, which ends in the given words. */
    abstract String notStarted(int rank, String why);

    /** Takes a message from any thread. */
    void receive(ControlMessage message) {
        (message.kind() == Kind.TEMPORARY_FILE ? temporaryFiles : inbox).add(message);
    }

    /** The environment of every rank. */
    static Map<String, String> rankVariables() {
        Map<String, String> variables = new LinkedHashMap<>();
        variables.put("JAVA_HOME", System.getProperty("java.home"));
        variables.put(
                "ANKH_JAVA_OPTS",
                "-Dankh.terminal=" + Boolean.getBoolean("ankh.terminal") + " "
                        + System.getenv().getOrDefault("ANKH_JAVA_OPTS", ""));
        FORWARDED.forEach(name -> variables.compute(name, (key, absent) -> System.getenv(key)));
        return variables;
    }

    /** Runs the job and returns the worst status of its ranks, or exits with the first failure. */
    public final int run(String[] arguments) {
        int silenceSeconds = settings.silenceSeconds();
        long patience = (long) settings.startSeconds() * (1 + ranks / RANKS_PER_ALLOWANCE);
        Threads.atExit(this::stop);
        start(arguments);
        int joined = 0;
        int status = 0;
        while (done.cardinality() < ranks) {
            ControlMessage message = Threads.poll(inbox, joined < ranks ? 1000 * patience : Long.MAX_VALUE);
            if (message == null) {
                throw new ComputationException(
                        started.cardinality() < ranks
                                ? notStarted(started.nextClearBit(0), "no answer after " + patience + " s")
                                : "after " + patience + " s, the ranks have not connected; is a firewall in the way?"
                                        + children.get(0).quote());
            } else if (message.kind() == Kind.JOINED && ++joined == ranks) {
                connected();
            } else if (message.kind() == Kind.DONE) {
                status = Math.max(status, message.number());
            }
            if (noteAlarm(message)) {
                Exit.with(diagnose(message, silenceSeconds));
            }
        }
        awaitResults();
        return status;
    }

    /** Records or prints a message, and returns whether it means that the job has failed. */
    private boolean noteAlarm(ControlMessage message) {
        switch (message.kind()) {
            case STARTED -> started.set(message.rank());
            case DONE -> done.set(message.rank());
            case OUTPUT -> ChildProcess.printResults(message.text());
            case NOTICE -> System.err.writeBytes(message.text().getBytes(StandardCharsets.ISO_8859_1));
            default -> {
                return message.kind().isAlarm() && !(message.kind() == Kind.EXITED && done.get(message.rank()));
            }
        }
        return false;
    }

    /** One failure sets off alarms all over a job, and its cause need not arrive first. */
    private Failure diagnose(ControlMessage first, int silenceSeconds) {
        List<ControlMessage> alarms = new ArrayList<>(List.of(first));
        Threads.sleep(RootCause.graceMilliseconds(first.kind()));
        List.copyOf(inbox).stream().filter(this::noteAlarm).forEach(alarms::add);
        ControlMessage cause = RootCause.among(alarms);
        return cause.kind().compareTo(Kind.EXITED) >= 0 && !started.get(cause.rank())
                ? new Failure(notStarted(cause.rank(), "exit status " + cause.number()))
                : RootCause.describe(cause, alarms, silenceSeconds);
    }
}
