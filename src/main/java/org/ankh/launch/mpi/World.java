package org.ankh.launch.mpi;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.ankh.comm.Communicator;
import org.ankh.comm.NativeCommunicator;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.RankLoader;
import org.ankh.model.ComputationException;

/**
 * All ranks of a job, over the system's MPI: through our bridge, or through a user's own build of MPJ's native device.
 *
 * @param localRanks the ranks that share this one's cores
 * @param leave collective; finalizes MPI
 */
public record World(Communicator communicator, int localRanks, Runnable leave) {
    private static final String DEVICE_LIBRARY = System.mapLibraryName("nativempjdev");

    /** Collective. */
    static World join() {
        Path library = library();
        try {
            World world = library.endsWith(DEVICE_LIBRARY) ? overMpj(library) : overBridge(library);
            unlinkSharedMemory();
            return world;
        } catch (UnsatisfiedLinkError unloadable) {
            throw new ComputationException("cannot load the MPI library; is its module loaded on every host? ("
                    + unloadable.getMessage() + ")");
        }
    }

    /**
     * What carries the messages. The bridge is compiled on first use. MPJ's device prints on standard output, so it
     * comes first only on the library path that {@code mpjrun} sets.
     */
    public static Path library() {
        String chosen = System.getenv(MpiEnvironment.LIBRARY);
        if (chosen != null) {
            return Path.of(chosen);
        }
        try {
            return deviceIn(System.getProperty("java.library.path", "").split(":", -1))
                    .orElseGet(Installation::mpiBridge);
        } catch (ComputationException noBridge) {
            String home = System.getenv().getOrDefault("ANKH_MPJ_SOURCE", "");
            return deviceIn(home.isEmpty() ? "" : home + "/lib").orElseThrow(() -> noBridge);
        }
    }

    /**
     * MPICH removes its files of shared memory only when a job ends normally. All ranks have mapped them by now, and
     * need their names no longer.
     */
    private static void unlinkSharedMemory() {
        try (Stream<String> mappings = Files.lines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
            mappings.filter(line -> line.matches(".* /dev/shm/mpich_\\w+"))
                    .forEach(line -> new File(line.substring(line.indexOf('/'))).delete());
        } catch (IOException notLinux) {
            return;
        }
    }

    private static Optional<Path> deviceIn(String... directories) {
        return Stream.of(directories)
                .filter(directory -> !directory.isEmpty())
                .map(directory -> Path.of(directory, DEVICE_LIBRARY).toAbsolutePath())
                .filter(library -> Files.exists(library) && Files.exists(library.resolveSibling("mpi.jar")))
                .findFirst();
    }

    private static World overBridge(Path library) {
        NativeCommunicator ranks = NativeCommunicator.world(library);
        return new World(ranks, ranks.localRanks(), () -> {
            ranks.flush();
            ranks.close();
            NativeCommunicator.endWorld();
        });
    }

    private static World overMpj(Path library) {
        RankLoader loader = RankLoader.forNativeDevice(library);
        Communicator ranks = loader.join(new String[] {"0", "0", "native"});
        return new World(ranks, MpiEnvironment.ranksOnHost(), loader::leave);
    }
}
