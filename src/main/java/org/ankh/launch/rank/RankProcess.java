package org.ankh.launch.rank;

import java.util.concurrent.atomic.AtomicBoolean;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.LaunchSettings;
import org.ankh.launch.process.Lifeline;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.launch.process.TemporaryFiles;
import org.ankh.model.Threads;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * The life of a rank that has a JVM of its own, over MPI or TCP.
 *
 * <p>Under ANKH's launcher, a rank reports each failure that it sees, and the launcher prints the cause. Under the
 * user's own {@code mpirun}, {@code srun} or {@code mpjrun}, the first rank to see a failure prints it. Either way the
 * exit status goes to the other ranks through the {@link Watchdog}, and they exit without a word.
 */
public final class RankProcess {
    /** How long a rank holds back a failure that another rank is better placed to report. */
    private static final long DEFER_MILLISECONDS = 3000;

    /** How long a rank that has reported a failure waits for the launcher. Its exit would set off further alarms. */
    private static final long DISMISSAL_MILLISECONDS = 5000;

    /** The status that a shell gives for SIGTERM. */
    private static final int TERMINATED = 143;

    private final @Nullable LauncherLink launcher = RankEnvironment.isSupervised() ? new LauncherLink() : null;
    private final int silenceSeconds = new LaunchSettings().silenceSeconds();
    private final Watchdog watchdog = new Watchdog(this::peerEnded, silenceSeconds);
    private final AtomicBoolean ending = new AtomicBoolean();
    private volatile int rank = RankEnvironment.rank();
    private volatile int size;
    private volatile boolean complete;

    /** Runs the program and exits. {@code mpjrun} is null unless MPJ's own starter has started this rank over TCP. */
    public void run(RankProgram program, @Nullable MpjArguments mpjrun, String[] arguments) {
        Exit.onUncaught(this::fail);
        Threads.atExit(this::interrupted);
        Transport transport = join(mpjrun);
        int own = program.run(arguments, transport.communicator(), transport.localRanks(), System.out, System.err);
        System.out.flush();
        System.err.flush();
        int status = (int) new Ranks(transport.communicator()).max(own);
        if (!announce(0)) {
            Threads.parkForEver();
        }
        transport.leave().run();
        if (launcher == null) {
            Exit.with(status);
            return;
        }
        complete = true;
        launcher.send(Kind.DONE, status, "");
        // If a rank closed its TCP connections now, others might never get its last message.
        if (!transport.tcpAddress().isEmpty()) {
            Threads.parkForEver();
        }
        Exit.with(0);
    }

    private Transport join(@Nullable MpjArguments mpjrun) {
        Transport transport;
        if (launcher != null) {
            transport = launcher.join(silenceSeconds, this::dismissed, this::disconnected);
        } else {
            transport = mpjrun == null ? Transport.overMpi() : Transport.underMpjrun(mpjrun, this::disconnected);
        }
        TemporaryFiles.deleteAll();
        Ranks ranks = new Ranks(transport.communicator());
        rank = ranks.rank();
        size = ranks.size();
        watchdog.connect(ranks, transport.tcpAddress());
        if (launcher != null) {
            launcher.send(Kind.JOINED, 0, "");
        }
        return transport;
    }

    /** All ranks usually refuse an input together. Rank 0 then speaks for them, and the message names no rank. */
    private void fail(Throwable problem) {
        Failure failure = Failure.of(problem);
        boolean shared = Failure.isUsuallyShared(problem);
        if (shared && rank != 0) {
            Threads.sleep(DEFER_MILLISECONDS);
        }
        report(shared && rank == 0 && size > 0 ? failure : failure.at(place()));
    }

    /** Usually another rank has died, which the watchdog can name. */
    private void disconnected() {
        Threads.sleep(DEFER_MILLISECONDS);
        if (!ending.get()) {
            report(new Failure("its connections to the other ranks were closed").at(place()));
        }
    }

    private void report(Failure failure) {
        if (launcher == null) {
            print(failure);
            return;
        }
        launcher.send(Kind.FAILED, failure.status(), failure.message());
        Threads.sleep(size > 0 ? DISMISSAL_MILLISECONDS : 0);
        exit(failure.status());
    }

    /** A peer that announces status 0 has seen that the job is complete, as this rank is about to. */
    private void peerEnded(int peer, String host, int end) {
        if (end == 0 || ending.get()) {
            return;
        }
        Kind kind = end == Lifeline.CUT ? Kind.LINK_CUT : Kind.KILLED;
        ControlMessage loss = new ControlMessage(kind, peer, host, 0, RankEnvironment.host());
        if (end > 0) {
            exit(end);
        } else if (launcher != null) {
            launcher.send(loss);
            Threads.sleep(DISMISSAL_MILLISECONDS);
            exit(TERMINATED);
        } else {
            // Several ranks notice the loss. The one before the lost rank in the ring speaks first.
            Threads.sleep(peer == (rank + 1) % size ? 0 : DEFER_MILLISECONDS);
            print((kind == Kind.KILLED ? Failure.killed() : Failure.linkCut("rank " + rank, silenceSeconds))
                    .at(loss.place()));
        }
    }

    /** Prints before the other ranks exit, since their exit makes {@code mpirun} kill this rank. */
    private void print(Failure failure) {
        if (ending.compareAndSet(false, true)) {
            Exit.say(failure.message());
            watchdog.announce(failure.status());
            Exit.with(failure.status());
        }
    }

    private void dismissed() {
        exit(complete ? 0 : TERMINATED);
    }

    private void exit(int status) {
        announce(status);
        Exit.with(status);
    }

    /** Under ANKH's launcher, a signal to a single rank is left to look like its death, so that the rank is named. */
    private void interrupted() {
        if (launcher == null && announce(TERMINATED) && rank == 0) {
            Exit.say(Exit.INTERRUPTED);
        }
    }

    /** Tells the other ranks how this rank ends, and returns whether that was still undecided. */
    private boolean announce(int status) {
        boolean first = ending.compareAndSet(false, true);
        if (first) {
            watchdog.announce(status);
        }
        return first;
    }

    private String place() {
        return "rank " + rank + " on host " + RankEnvironment.host();
    }
}
