package org.ankh.launch;

import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.ankh.comm.Communicator;
import org.ankh.comm.LocalCommunicator;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.RankArguments;
import org.ankh.launch.process.RankLoader;
import org.ankh.launch.process.RankProgram;
import org.ankh.launch.process.Scratch;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/**
 * Ranks as threads of this JVM, begun by MPJ's multicore starter. {@code mpjrun} would run the same class in a second
 * JVM, merge its standard error into standard output, and drop its exit status.
 */
final class Multicore {
    /**
     * MPJ's multicore device files all pending messages under one hash code, so its start takes a time that grows as
     * the fourth power of the number of ranks: 10 s for 64, and hours for 300.
     */
    static final int MOST_RANKS_OVER_MPJ = 32;

    private final Path mpjHome = Installation.mpjHome();
    private final ClassLoader device = new URLClassLoader(
            RankLoader.jars(mpjHome, "smpdev", "xdev", "mpjbuf", "mpiExp", "starter"),
            Multicore.class.getClassLoader());
    private final AtomicInteger status = new AtomicInteger();
    private final Scratch scratch = new Scratch();
    private final int ranks;

    Multicore(int ranks) {
        this.ranks = ranks;
    }

    /** Calls {@code main} of the entry class on each rank, which must lead to {@link #runRank}, and waits for all. */
    int run(Class<?> entry, String[] arguments) {
        System.setProperty("ankh.ranks.per.jvm", Integer.toString(ranks));
        Exit.onUncaught(problem -> Exit.with(describe(problem)));
        List<String> words = new ArrayList<>(List.of(
                mpjHome.toString(), Integer.toString(ranks), "smpdev", "useLocalLoader", "EMPTY", entry.getName()));
        words.addAll(List.of(arguments));
        try (scratch) {
            scratch.hostsFile().ifPresent(file -> System.setProperty("jdk.net.hosts.file", file));
            RankLoader.call(device, "runtime.starter.MulticoreStarter", "main", (Object) words.toArray(String[]::new));
        }
        return status.get();
    }

    /** Runs more ranks than MPJ can start, with the same results. */
    static int runWithoutMpj(RankProgram program, int ranks, String[] arguments) {
        System.setProperty("ankh.ranks.per.jvm", Integer.toString(ranks));
        Exit.onUncaught(problem -> Exit.with(describe(problem)));
        return Collections.max(LocalCommunicator.run(ranks, communicator -> {
            Thread.currentThread().setName("rank " + communicator.rank());
            Thread.currentThread().setUncaughtExceptionHandler(Thread.getDefaultUncaughtExceptionHandler());
            return program.run(arguments, communicator, ranks, System.out, System.err);
        }));
    }

    void runRank(RankProgram program, RankArguments arguments) {
        // The starter has looked the host up by now, and a killed JVM would leave the directory behind.
        scratch.close();
        Thread.currentThread().setName("rank " + arguments.rank());
        Communicator communicator = new RankLoader(mpjHome, device).join(arguments.mpj());
        status.accumulateAndGet(program.run(arguments.user(), communicator, ranks, System.out, System.err), Math::max);
    }

    /** Refusals are usually thrown by all ranks at once, so the first one's number would mean nothing. */
    private static Failure describe(Throwable problem) {
        Failure failure = Failure.of(problem);
        return problem instanceof InputException || problem instanceof ComputationException
                ? failure
                : failure.at(Thread.currentThread().getName());
    }
}
