package org.ankh.launch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.ankh.cli.RankLayout;
import org.ankh.cli.RankLayout.Device;
import org.ankh.launch.job.Host;
import org.ankh.launch.job.HostFile;
import org.ankh.launch.job.MpirunJob;
import org.ankh.launch.job.RankLimits;
import org.ankh.launch.job.TcpJob;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.launch.rank.MpjArguments;
import org.ankh.launch.rank.Multicore;
import org.ankh.launch.rank.RankProcess;
import org.ankh.launch.rank.RankProgram;
import org.ankh.model.InputException;
import org.ankh.parallel.LocalCommunicator;

/**
 * Decides for {@link Main} whether this JVM starts a job or is one of its ranks. Every rank begins in the same
 * {@code main} as the user's command, whoever starts it.
 */
final class Launcher {
    private final Class<?> entry;
    private final RankProgram program;
    private final Multicore multicore;

    /** The entry class is the one whose {@code main} calls {@link #enter}. */
    Launcher(Class<?> entry, RankProgram program) {
        this.entry = entry;
        this.program = program;
        multicore = new Multicore(program);
        Exit.onUncaught(problem -> Exit.with(Failure.of(problem)));
    }

    /** Runs a rank if ANKH's launcher or MPJ has started one. Otherwise runs the user's command, and exits. */
    void enter(String[] arguments, IntSupplier command) {
        Optional<MpjArguments> mpj = MpjArguments.of(arguments);
        try {
            if (mpj.isPresent()) {
                runUnderMpj(mpj.get(), Arrays.copyOfRange(arguments, MpjArguments.COUNT, arguments.length));
            } else if (RankEnvironment.isSupervised()) {
                new RankProcess().run(program, null, arguments);
            } else {
                Exit.with(command.getAsInt());
            }
        } catch (RuntimeException | Error problem) {
            Exit.raise(problem);
        }
    }

    private void runUnderMpj(MpjArguments mpj, String[] arguments) {
        switch (mpj.device()) {
            case "smpdev" -> multicore.runRank(mpj, arguments);
            case "niodev" -> new RankProcess().run(program, mpj, arguments);
            case "native" -> new RankProcess().run(program, null, arguments);
            default ->
                throw new InputException("MPJ's hybrid device is not supported: use niodev or native, with --threads");
        }
    }

    /** Runs the program where its {@code --ranks}, {@code --hosts} and {@code --device} place it. */
    int run(String[] arguments) {
        RankLayout layout = RankLayout.of(arguments).orElse(new RankLayout(1, null, Device.MPJ));
        runIfRank(layout.device(), arguments);
        String hosts = layout.hosts();
        return run(hosts == null ? List.of() : HostFile.read(hosts), layout.ranks(), layout.device(), arguments);
    }

    /** If the user's own {@code mpirun} or {@code srun} has started this JVM as a rank, runs that rank and exits. */
    void runIfRank(Device device, String[] arguments) {
        if (device == Device.NATIVE && RankEnvironment.isOneOfSeveral()) {
            new RankProcess().run(program, null, arguments);
        }
    }

    /** Starts ranks on some hosts, or without any on this machine, and returns their worst status. */
    int run(List<Host> hosts, int ranks, Device device, String[] arguments) {
        Exit.announceInterruption();
        if (ranks == 1 && hosts.isEmpty()) {
            return program.run(arguments, LocalCommunicator.single(), 1, System.out, System.err);
        }
        if (device == Device.NATIVE) {
            return new MpirunJob(hosts, ranks).run(arguments);
        }
        if (!hosts.isEmpty()) {
            return new TcpJob(hosts, ranks).run(arguments);
        }
        RankLimits.checkThreads(ranks);
        return multicore.run(entry, ranks, arguments);
    }
}
