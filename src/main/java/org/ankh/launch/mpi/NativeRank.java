package org.ankh.launch.mpi;

import java.util.concurrent.atomic.AtomicBoolean;
import org.ankh.comm.Ranks;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlChannel;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.cluster.LaunchSettings;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.RankProgram;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.report.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * A rank that {@code mpirun} or {@code srun} started. The first to fail says why, and sends its status round the
 * {@link Ring}, so that all exit with it. Under our launcher, a rank says things as notes on standard error.
 */
public final class NativeRank {
    /** Refusals are usually thrown by all ranks at once, and then rank 0 speaks for them. */
    private static final long DEFERENCE_MILLISECONDS = 2000;

    /** As a shell reports SIGTERM. */
    private static final int TERMINATED = 143;

    private final boolean supervised = MpiEnvironment.supervised();
    private final ControlChannel launcher = ControlChannel.over(System.in, System.err);
    private final AtomicBoolean ending = new AtomicBoolean();
    private volatile int rank = MpiEnvironment.rank();
    private volatile @Nullable Ring ring;

    /** Joins the job, runs the program and leaves. Returns the status for this process, or exits with a failure. */
    public int run(RankProgram program, String[] arguments) {
        Exit.onUncaught(this::fail);
        Threads.atExit(this::interrupted);
        if (supervised) {
            report();
        }
        World world = join();
        int status = program.run(arguments, world.communicator(), world.localRanks(), System.out, System.err);
        System.out.flush();
        System.err.flush();
        status = (int) new Ranks(world.communicator()).max(status);
        if (!decide(0)) {
            Threads.parkForEver();
        }
        world.leave().run();
        if (supervised && rank == 0) {
            launcher.send(Kind.DONE, rank, status);
        }
        return supervised ? 0 : status;
    }

    /** Only rank 0 has the launcher's end of standard input, which closes when that stops the job or is killed. */
    private void report() {
        launcher.send(Kind.STARTED, rank);
        OutputFile.announceTemporaries(file -> launcher.send(Kind.TEMPORARY, file.toAbsolutePath()));
        System.setOut(launcher.stream(Kind.OUT));
        System.setErr(launcher.stream(Kind.ERR));
        if (rank == 0) {
            Threads.tether(() -> follow(TERMINATED));
        }
    }

    private World join() {
        int silenceSeconds = LaunchSettings.installed().silenceSeconds();
        World world = World.join();
        Ranks ranks = new Ranks(world.communicator());
        if (ranks.size() != MpiEnvironment.size().orElse(ranks.size())) {
            throw new ComputationException("the tasks did not find each other: start them with the mpirun that belongs"
                    + " to mpicc, or with srun --mpi=pmix or another type that your MPI supports");
        }
        rank = ranks.rank();
        Ring joined = new Ring(ranks, silenceSeconds);
        ring = joined;
        joined.watch(this::follow, this::end);
        if (supervised) {
            launcher.send(Kind.JOINED, rank);
        }
        return world;
    }

    private void fail(Throwable problem) {
        Failure failure = Failure.of(problem);
        boolean shared = problem instanceof InputException || problem instanceof ComputationException;
        if (shared && rank != 0) {
            Threads.sleep(DEFERENCE_MILLISECONDS);
        }
        String place = "rank " + rank + " on host " + Installation.hostName().orElse("localhost");
        end(shared && rank == 0 ? failure : failure.at(place));
    }

    /** Speaks before the others exit, since that makes {@code mpirun} kill this rank. */
    private void end(Failure failure) {
        if (ending.compareAndSet(false, true)) {
            if (supervised) {
                launcher.send(Kind.FAILED, rank, failure.status(), failure.message());
            } else {
                Exit.say(failure.message());
            }
            announce(failure.status());
            Exit.with(failure.status());
        }
    }

    /** A neighbour exits. With status 0 the job is complete, and this rank is about to see that itself. */
    private void follow(int status) {
        if (status != 0 && decide(status)) {
            Exit.with(status);
        }
    }

    private void interrupted() {
        if (decide(TERMINATED) && !supervised && rank == 0) {
            Exit.say(Exit.INTERRUPTED);
        }
    }

    /** Returns whether this is the first word on how the rank ends. */
    private boolean decide(int status) {
        boolean first = ending.compareAndSet(false, true);
        if (first) {
            announce(status);
        }
        return first;
    }

    private void announce(int status) {
        Ring joined = ring;
        if (joined != null) {
            joined.announce(status);
        }
    }
}
