package org.ankh.comm;

import java.util.HashSet;
import java.util.Set;
import mpi.MPI;

/** Joins and leaves the job that MPJ's starter began. For the launcher; a library user calls {@code MPI.Init}. */
public final class MpjWorld {
    private MpjWorld() {}

    /** Joins with the starter's arguments, which begin with the rank, the configuration and the device. */
    public static Communicator join(String[] arguments) {
        MPI.Init(arguments);
        return new MpjCommunicator(MPI.COMM_WORLD);
    }

    /**
     * Joins, and runs {@code disconnected} when this rank's connections close. Once any of them does, niodev ends its
     * one thread and leaves every receive waiting for ever.
     */
    public static Communicator join(String[] arguments, Runnable disconnected) {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Communicator communicator = join(arguments);
        Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
        started.removeAll(before);
        for (Thread thread : started) {
            if (arguments[2].equals("niodev") && !thread.isDaemon()) {
                Threads.start("device-watch", () -> {
                    Threads.join(thread, Long.MAX_VALUE);
                    disconnected.run();
                });
            }
        }
        return communicator;
    }

    /** Collective. */
    public static void leave() {
        MPI.Finalize();
    }
}
