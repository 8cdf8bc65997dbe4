package org.ankh.parallel;

import java.nio.file.Path;
import org.ankh.comm.Communicator;

/**
 * The ranks of a communicator of the system's MPI library, through {@code src/main/c/bridge.c}. Messages travel on a
 * duplicate of that communicator. MPI is called only on the caller's thread, and its errors are an {@link
 * IllegalStateException}.
 */
public final class NativeCommunicator implements Communicator, AutoCloseable {
    private final int rank;
    private final int size;
    private long handle;

    /** Takes over the handle that {@code ankh_bridge_open} in the C library has returned. */
    public NativeCommunicator(long handle) {
        this.handle = handle;
        rank = rankOf(handle);
        size = sizeOf(handle);
    }

    /**
     * Starts MPI in a JVM that {@code mpirun} or {@code srun} started, given the library built from bridge.c.
     * Collective.
     */
    public static NativeCommunicator world(Path library) {
        System.load(library.toAbsolutePath().toString());
        return new NativeCommunicator(startWorld());
    }

    /** Finalizes MPI, on the thread that called {@link #world}. Collective. */
    public static native void endWorld();

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return size;
    }

    /** The number of ranks that share this rank's cores. Collective. */
    public int localRanks() {
        return sizeOnHost(open());
    }

    @Override
    public void send(int to, int tag, double[] values, int count) {
        post(open(), to, tag, values, count);
    }

    @Override
    public int probe(int from, int tag) {
        return await(open(), from, tag);
    }

    @Override
    public void receive(int from, int tag, double[] values, int count) {
        take(open(), from, tag, values, count);
    }

    /** Waits until MPI is done with all that was sent. A long message may move only while its sender is in MPI. */
    public void flush() {
        drain(open());
    }

    /**
     * Tells all ranks that this one has failed. Every rank that waits for a message, now or later, then throws. Only
     * {@link #close} may follow.
     */
    public void fail() {
        announceFailure(open());
    }

    /** Frees the duplicate communicator, without waiting for anything. */
    @Override
    public void close() {
        if (handle != 0) {
            release(handle);
            handle = 0;
        }
    }

    private long open() {
        if (handle == 0) {
            throw new IllegalStateException("the communicator is closed");
        }
        return handle;
    }

    private static native long startWorld();

    private static native int rankOf(long handle);

    private static native int sizeOf(long handle);

    private static native int sizeOnHost(long handle);

    private static native void post(long handle, int to, int tag, double[] values, int count);

    private static native int await(long handle, int from, int tag);

    private static native void take(long handle, int from, int tag, double[] values, int count);

    private static native void drain(long handle);

    private static native void announceFailure(long handle);

    private static native void release(long handle);
}
