package org.ankh.launch;

import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.ankh.cli.RankLayout;
import org.ankh.comm.LocalCommunicator;
import org.ankh.launch.cluster.Agent;
import org.ankh.launch.cluster.Cluster;
import org.ankh.launch.cluster.Host;
import org.ankh.launch.cluster.HostFile;
import org.ankh.launch.cluster.SupervisedRank;
import org.ankh.launch.mpi.MpiEnvironment;
import org.ankh.launch.mpi.NativeJob;
import org.ankh.launch.mpi.NativeRank;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.RankArguments;
import org.ankh.launch.process.RankProgram;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program on one rank, on the cores of this machine, or across hosts. MPJ starts each rank by calling
 * {@code main} of the entry class again, so that call leads here too.
 */
final class Launcher {
    private final Class<?> entry;
    private final RankProgram program;
    private volatile @Nullable Multicore multicore;

    Launcher(Class<?> entry, RankProgram program) {
        this.entry = entry;
        this.program = program;
        Exit.onUncaught(problem -> Exit.with(Failure.of(problem)));
    }

    /** Runs a rank if the arguments are MPJ's. Otherwise runs the user's command, and exits with its status. */
    void enter(String[] arguments, IntSupplier command) {
        Optional<RankArguments> rank = RankArguments.of(arguments);
        try {
            if (rank.isPresent()) {
                runRank(rank.get());
            } else {

                Exit.with(command.getAsInt());
            }
        } catch (RuntimeException | Error problem) {
            Exit.raise(problem);
        }
    }

    /** Runs the program where its {@code --ranks} and {@code --hosts} place it. */
    int run(String[] arguments) {
        RankLayout placement = RankLayout.of(arguments).orElse(new RankLayout(1, null, RankLayout.Device.MPJ));
        String hosts = placement.hosts();
        if (placement.device() == RankLayout.Device.NATIVE && MpiEnvironment.isRank()) {
            return runNativeRank(arguments);
        }
        return run(hosts == null ? List.of() : HostFile.read(hosts), placement.ranks(), placement.device(), arguments);
    }

    /** Starts ranks on some hosts, or without any on this machine. */
    int run(List<Host> hosts, int ranks, RankLayout.Device device, String[] arguments) {
        Exit.announceInterruption();
        if (device == RankLayout.Device.NATIVE && (ranks > 1 || !hosts.isEmpty())) {
            RankLimits.checkProcesses(hosts, ranks);
            return new NativeJob(hosts, ranks).run(arguments);
        }
        if (hosts.isEmpty()) {
            return runHere(ranks, arguments);
        }
        Cluster job = new Cluster(hosts, ranks);
        RankLimits.checkProcesses(hosts, ranks);
        return job.run(entry, arguments);
    }

    /** Runs as one of the ranks that {@code mpirun} or {@code srun} has started. */
    int runNativeRank(String[] arguments) {
        return new NativeRank().run(program, arguments);
    }

    private int runHere(int ranks, String[] arguments) {
        if (ranks == 1) {
            return program.run(arguments, LocalCommunicator.single(), 1, System.out, System.err);
        }
        RankLimits.checkThreads(ranks);
        if (ranks > Multicore.MOST_RANKS_OVER_MPJ) {
            return Multicore.runWithoutMpj(program, ranks, arguments);
        }
        Multicore job = new Multicore(ranks);
        multicore = job;
        return job.run(entry, arguments);
    }

    private void runRank(RankArguments arguments) {
        Multicore job = multicore;
        if (job != null) {
            job.runRank(program, arguments);
        } else if (arguments.device().equals("native")) {
            Exit.with(runNativeRank(arguments.user()));
        } else if (arguments.device().equals("hybdev")) {
            throw new InputException("MPJ's hybrid device is not supported: use niodev or native, with --threads");
        } else if (System.getenv(Agent.SOCKET_VARIABLE) != null) {
            new SupervisedRank(arguments).run(program);
        } else {
            PlainRank.run(program, arguments);
        }
    }
}
