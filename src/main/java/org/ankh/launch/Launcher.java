package org.ankh.launch;

import java.util.Optional;
import java.util.function.Function;
import org.ankh.cli.Placement;
import org.ankh.comm.LocalCommunicator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program where a command line places it. MPJ starts each rank by calling {@code main} of the entry class
 * again, so that call leads here too.
 */
final class Launcher {
    private final Class<?> entry;
    private final Program program;
    private final Function<String[], Optional<Placement>> placing;
    private volatile @Nullable Multicore multicore;

    Launcher(Class<?> entry, Program program, Function<String[], Optional<Placement>> placing) {
        this.entry = entry;
        this.program = program;
        this.placing = placing;
        Exit.onUncaught(problem -> Exit.with(Failure.of(problem)));
    }

    void enter(String[] arguments) {
        Optional<RankArguments> rank = RankArguments.of(arguments);
        try {
            if (rank.isPresent()) {
                runRank(rank.get());
            } else {
                Exit.announceInterruption();
                VectorModule.load();
                Exit.with(runJob(arguments));
            }
        } catch (RuntimeException | Error problem) {
            Exit.raise(problem);
        }
    }

    private int runJob(String[] arguments) {
        Placement placement = placing.apply(arguments).orElse(new Placement(1, null));
        String hosts = placement.hosts();
        if (hosts != null) {
            return new Cluster(HostFile.read(hosts), placement.ranks()).run(entry, arguments);
        }
        if (placement.ranks() == 1) {
            return program.run(arguments, LocalCommunicator.single(), 1, System.out, System.err);
        }
        Multicore job = new Multicore(placement.ranks());
        multicore = job;
        return job.run(entry, arguments);
    }

    private void runRank(RankArguments arguments) {
        Multicore job = multicore;
        if (job != null) {
            job.runRank(program, arguments);
        } else if (System.getenv(Agent.SOCKET_VARIABLE) != null) {
            new SupervisedRank(arguments).run(program);
        } else {
            PlainRank.run(program, arguments);
        }
    }
}
