package org.ankh.comm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import mpi.Intracomm;
import mpi.MPI;
import mpjdev.Comm;
import mpjdev.MPJDev;
import mpjdev.Request;
import mpjdev.Status;

/**
 * The ranks of an MPJ Express communicator, in multicore mode, over niodev or over its native device. Messages travel
 * on a duplicate of that communicator, so they never meet the caller's messages. There is nothing to close.
 */
public final class MpjCommunicator implements Communicator {
    /**
     * MPJ can give a duplicate the context of another communicator's collectives, so ANKH's tags lie far above theirs.
     */
    private static final int FIRST_TAG = 0x414e_0000;

    /** On the native device a duplicate has its own context, and MPI may refuse tags above 32,767. */
    private static final int FIRST_NATIVE_TAG = 0;

    /** How long a rank polls for a message before it sleeps: a few times the cost of sleeping and waking. */
    private static final long SPIN_NANOS = 200_000;

    private static final int NONE = -1;

    private final Comm comm;
    private final int rank;
    private final int size;
    private final boolean systemMpi = MPJDev.deviceName.equals("native");
    private final int firstTag = systemMpi ? FIRST_NATIVE_TAG : FIRST_TAG;
    private final boolean coreToSpare;
    private final MpjOutbox outbox;
    private final MpjPiece inbox = new MpjPiece(MpjPiece.MAX_VALUES, MPI.RECV_OVERHEAD);
    private int probedRank = NONE;
    private int probedTag;

    /** Collective: every rank of {@code ranks} must call it, after {@code MPI.Init}. */
    public MpjCommunicator(Intracomm ranks) {
        // MPJ's lower layer, mpjdev, takes reusable buffers. Its mpi.Comm would allocate one for each message.
        comm = ((Intracomm) ranks.clone()).mpjdevComm;
        rank = ranks.Rank();
        size = ranks.Size();
        boolean threads = MPJDev.deviceName.equals("smpdev");
        coreToSpare = !systemMpi
                && (threads ? size : ranksOnHost(ranks)) <= Runtime.getRuntime().availableProcessors();
        // Only TCP gets a sending thread. The native device allows MPI calls from a single thread.
        outbox = new MpjOutbox(comm, !threads && !systemMpi);
    }

    /**
     * Counts the ranks under this running Linux kernel, which share its cores whatever their host names. Collective.
     */
    private static int ranksOnHost(Intracomm ranks) {
        int[] own = {bootId()};
        int[] all = new int[ranks.Size()];
        ranks.Allgather(own, 0, 1, MPI.INT, all, 0, 1, MPI.INT);
        return (int) Arrays.stream(all).filter(identity -> identity == own[0]).count();
    }

    private static int bootId() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/kernel/random/boot_id"))
                    .hashCode();
        } catch (IOException notLinux) {
            return 0;
        }
    }

    @Override
    public int rank() {
        return rank;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void send(int to, int tag, double[] values, int count) {
        outbox.send(to, firstTag + tag, values, count);
    }

    /**
     * Receives the first piece, which holds the length. MPJ's own probe busy-waits, and is not safe between threads.
     */
    @Override
    public int probe(int from, int tag) {
        if (probedRank == NONE) {
            fetch(from, firstTag + tag);
            probedRank = from;
            probedTag = tag;
        } else if (probedRank != from || probedTag != tag) {
            throw new IllegalStateException("a probed message must be received before the next is probed");
        }
        return inbox.total();
    }

    @Override
    public void receive(int from, int tag, double[] values, int count) {
        int total = probe(from, tag);
        if (total != count) {
            throw new IllegalArgumentException("expected " + count + " values, but rank " + from + " sent " + total);
        }
        probedRank = NONE;
        for (int at = 0; at < count; ) {
            if (at > 0) {
                fetch(from, firstTag + tag);
            }
            int piece = Math.min(count - at, MpjPiece.MAX_VALUES);
            inbox.unpack(values, at, piece);
            at += piece;
        }
    }

    private void fetch(int from, int tag) {
        Status status = new Status(from, NONE, NONE);
        Request request = comm.irecv(inbox.buffer(), from, tag, status, true);
        long start = System.nanoTime();
        while (coreToSpare && request.itest() == null && System.nanoTime() - start < SPIN_NANOS) {
            Thread.yield();
        }
        request.iwait();
        // The multicore device takes a spurious wake-up for an arrival. Only the tag shows that the values are in.
        while (!systemMpi && status.tag != tag) {
            LockSupport.parkNanos(SPIN_NANOS);
        }
    }
}
