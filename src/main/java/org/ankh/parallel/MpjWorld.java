package org.ankh.parallel;

import java.util.Set;
import mpi.MPI;
import org.ankh.comm.Communicator;
import org.ankh.comm.MpjCommunicator;
import org.ankh.model.Threads;

/** Starts and ends MPJ Express for a rank of the {@code ankh} command. Library users call {@code MPI.Init}. */
public final class MpjWorld {
    private MpjWorld() {}

    /**
     * Joins a job, given the rank, the configuration and the device that {@code MPI.Init} needs. Over TCP,
     * {@code disconnected} runs if any of this rank's connections closes. MPJ's niodev then ends its one thread, and
     * leaves every receive waiting for ever.
     */
    public static Communicator join(String[] arguments, Runnable disconnected) {
        boolean overTcp = arguments[2].equals("niodev");
        Set<Thread> before = overTcp ? Thread.getAllStackTraces().keySet() : Set.of();
        MPI.Init(arguments);
        for (Thread thread : overTcp ? Thread.getAllStackTraces().keySet() : before) {
            if (!before.contains(thread) && !thread.isDaemon()) {
                Threads.start("device-watch", () -> {
                    Threads.join(thread, Long.MAX_VALUE);
                    disconnected.run();
                });
            }
        }
        return new MpjCommunicator(MPI.COMM_WORLD);
    }

    /** Collective. */
    public static void leave() {
        MPI.Finalize();
    }
}
