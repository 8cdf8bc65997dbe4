package org.ankh.launch.rank;

import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.ankh.comm.Communicator;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.TemporaryFiles;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.MpjWorld;
import org.jspecify.annotations.Nullable;

/**
 * Runs ranks as threads of this JVM, through MPJ's multicore device. The launcher calls MPJ's starter class itself:
 * {@code mpjrun} would run it in a second JVM, merge standard error into standard output, and drop the exit status.
 */
public final class Multicore {
    /**
     * MPJ's multicore device files all pending messages under one hash code, so the time of its start grows as the
     * fourth power of the number of ranks. It takes ten seconds for 64 ranks.
     */
    private static final int MOST_RANKS_OVER_MPJ = 32;

    private final AtomicInteger status = new AtomicInteger();
    private final RankProgram program;

    /** The part of MPJ that all ranks share. It is null if {@code mpjrun} has started them, with loaders of its own. */
    private volatile @Nullable ClassLoader device;

    public Multicore(RankProgram program) {
        this.program = program;
    }

    /** Returns the worst status. MPJ calls {@code main} of the entry class for each rank, to reach {@link #runRank}. */
    public int run(Class<?> entry, int ranks, String[] arguments) {
        System.setProperty("ankh.ranks.per.jvm", Integer.toString(ranks));
        if (ranks > MOST_RANKS_OVER_MPJ) {
            return Collections.max(LocalCommunicator.run(ranks, communicator -> runProgram(communicator, arguments)));
        }
        Path home = Installation.mpjHome();
        ClassLoader shared = new URLClassLoader(
                MpjLoader.urls(home, "smpdev", "xdev", "mpjbuf", "mpiExp", "starter"),
                Multicore.class.getClassLoader());
        device = shared;
        List<String> words = new ArrayList<>(List.of(
                home.toString(), Integer.toString(ranks), "smpdev", "useLocalLoader", "EMPTY", entry.getName()));
        words.addAll(List.of(arguments));
        TemporaryFiles.resolveOwnHostName();
        MpjLoader.call(shared, "runtime.starter.MulticoreStarter", "main", (Object) words.toArray(String[]::new));
        return status.get();
    }

    /** Runs one rank on the thread that MPJ's starter has made for it. */
    public void runRank(MpjArguments mpj, String[] arguments) {
        ClassLoader shared = device;
        if (shared == null) {
            int own = runProgram(MpjWorld.join(mpj.forInit(), () -> {}), arguments);
            MpjWorld.leave();
            Exit.with(own);
        } else {
            TemporaryFiles.deleteAll();
            MpjLoader loader = new MpjLoader(Installation.mpjHome(), shared, "mpi", "mpjdev");
            status.accumulateAndGet(runProgram(loader.join(mpj, () -> {}), arguments), Math::max);
        }
    }

    private int runProgram(Communicator communicator, String[] arguments) {
        String place = "rank " + communicator.rank();
        Exit.onUncaught(problem -> Exit.with(
                Failure.isUsuallyShared(problem)
                        ? Failure.of(problem)
                        : Failure.of(problem).at(place)));
        return program.run(arguments, communicator, communicator.size(), System.out, System.err);
    }
}
