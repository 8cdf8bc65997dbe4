package org.ankh.launch.rank;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.ankh.comm.Communicator;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.model.ComputationException;
import org.ankh.parallel.MpjWorld;
import org.ankh.parallel.NativeCommunicator;

/**
 * A {@link RankProcess}'s connection to all ranks of its job. The methods that make one are collective. Those over TCP
 * take an action for when the connections close, after which MPJ would leave every receive waiting for ever.
 *
 * @param localRanks the ranks that share this rank's cores
 * @param tcpAddress this host's address if the ranks talk over TCP, and otherwise ""
 * @param leave closes the connections; collective
 */
public record Transport(Communicator communicator, int localRanks, String tcpAddress, Runnable leave) {
    private static final String MPJ_NATIVE_DEVICE = System.mapLibraryName("nativempjdev");

    /** Over TCP, in a job that ANKH's launcher has started. The connections stay open until the launcher ends it. */
    static Transport overTcp(String launcher, int tablePort, Runnable disconnected) {
        MpjArguments arguments = MpjArguments.forTcp(
                RankEnvironment.rank(), RankEnvironment.size().orElse(1), launcher, tablePort);
        Communicator ranks = new MpjLoader(Installation.mpjHome()).join(arguments, disconnected);
        String address = System.getenv().getOrDefault(RankEnvironment.ADDRESS, "");
        return new Transport(ranks, RankEnvironment.ranksOnHost(), address, () -> {});
    }

    /** Over TCP, in a job that plain {@code mpjrun} has started. */
    static Transport underMpjrun(MpjArguments arguments, Runnable disconnected) {
        Communicator ranks = MpjWorld.join(arguments.forInit(), disconnected);
        return new Transport(ranks, arguments.localRanks(), arguments.address(), MpjWorld::leave);
    }

    /** Over the system's MPI: through ANKH's bridge, or through a user's own build of MPJ's native device. */
    static Transport overMpi() {
        Path library = mpiLibrary();
        try {
            Transport transport = library.endsWith(MPJ_NATIVE_DEVICE) ? overMpjDevice(library) : overBridge(library);
            int size = transport.communicator().size();
            if (size != RankEnvironment.size().orElse(size)) {
                throw new ComputationException("the tasks did not find each other: start them with the mpirun that"
                        + " belongs to mpicc, or with srun --mpi=pmix or another type that your MPI supports");
            }
            unlinkSharedMemory();
            return transport;
        } catch (UnsatisfiedLinkError unloadable) {
            throw new ComputationException("cannot load the MPI library; is its module loaded on every host? ("
                    + unloadable.getMessage() + ")");
        }
    }

    /**
     * The library that carries messages over MPI. MPJ's native device prints a line for each rank on standard output.
     * So it is taken only if {@code mpjrun} has put it on the library path, or if the bridge cannot be compiled.
     */
    public static Path mpiLibrary() {
        String chosen = System.getenv(RankEnvironment.MPI_LIBRARY);
        if (chosen != null) {
            return Path.of(chosen);
        }
        try {
            return mpjDeviceIn(System.getProperty("java.library.path", "").split(":", -1))
                    .orElseGet(Installation::mpiBridge);
        } catch (ComputationException noBridge) {
            String home = System.getenv().getOrDefault("ANKH_MPJ_SOURCE", "");
            return mpjDeviceIn(home.isEmpty() ? "" : home + "/lib").orElseThrow(() -> noBridge);
        }
    }

    private static Optional<Path> mpjDeviceIn(String... directories) {
        return Stream.of(directories)
                .filter(directory -> !directory.isEmpty())
                .map(directory -> Path.of(directory, MPJ_NATIVE_DEVICE).toAbsolutePath())
                .filter(library -> Files.exists(library) && Files.exists(library.resolveSibling("mpi.jar")))
                .findFirst();
    }

    private static Transport overBridge(Path library) {
        NativeCommunicator ranks = NativeCommunicator.world(library);
        return new Transport(ranks, ranks.localRanks(), "", () -> {
            ranks.flush();
            ranks.close();
            NativeCommunicator.endWorld();
        });
    }

    private static Transport overMpjDevice(Path library) {
        MpjLoader loader = new MpjLoader(library.resolveSibling("..").normalize());
        Communicator ranks = loader.join(MpjArguments.NATIVE, () -> {});
        return new Transport(ranks, RankEnvironment.ranksOnHost(), "", loader::leave);
    }

    /**
     * MPICH removes its files of shared memory only when a job ends normally. All ranks have mapped the files by now,
     * and need their names no longer.
     */
    private static void unlinkSharedMemory() {
        try (Stream<String> mappings = Files.lines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
            mappings.filter(line -> line.matches(".* /dev/shm/mpich_\\w+"))
                    .forEach(line -> new File(line.substring(line.indexOf('/'))).delete());
        } catch (IOException notLinux) {
            return;
        }
    }
}
