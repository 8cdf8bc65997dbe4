package org.ankh.comm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import mpi.MPI;
import mpjdev.Comm;
import mpjdev.Request;
import org.ankh.model.Threads;

/**
 * Sends the messages of an {@link MpjCommunicator} in pieces, from pooled buffers, without waiting for the receiver.
 *
 * <p>MPJ's TCP device, niodev, sends a message above 128 KiB only once the receiver asks for it, and two such messages
 * that cross can deadlock. A smaller piece is written at once, and the receiving device takes it in while its rank
 * computes. Writing takes as long as the network does, so a background thread writes the longer messages.
 */
final class MpjOutbox {
    private static final int SMALLEST_SHIFT = 7;

    private final Comm comm;
    private final boolean overTcp;
    private final List<Queue<MpjPiece>> pools = new ArrayList<>();
    private final Queue<PendingSend> pendingSends = new ConcurrentLinkedQueue<>();
    private final AtomicInteger queuedPieces = new AtomicInteger();
    private final Executor sender = new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> Threads.daemon("sender", work));

    private record PendingSend(MpjPiece piece, Request request) {}

    MpjOutbox(Comm comm, boolean overTcp) {
        this.comm = comm;
        this.overTcp = overTcp;
        for (int size = 0; size <= sizeClass(MpjPiece.MAX_VALUES); size++) {
            pools.add(new ArrayDeque<>());
        }
    }

    /** The index of the pool for a piece. The buffers of pool c hold up to 2^(7 + c) values. */
    private static int sizeClass(int values) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(values - 1, 0) >> SMALLEST_SHIFT);
    }

    void send(int to, int tag, double[] values, int count) {
        if (pools.get(sizeClass(Math.min(count, MpjPiece.MAX_VALUES))).size() <= count / MpjPiece.MAX_VALUES) {
            reclaim();
        }
        // A message must not overtake pieces that are still queued for the background thread.
        boolean direct = !overTcp || (count <= MpjPiece.MAX_VALUES && queuedPieces.get() == 0);
        int from = 0;
        do {
            int length = Math.min(count - from, MpjPiece.MAX_VALUES);
            MpjPiece piece = take(length);
            piece.pack(values, from, length, count);
            if (direct) {
                post(piece, to, tag);
            } else {
                queuedPieces.incrementAndGet();
                sender.execute(() -> {
                    post(piece, to, tag);
                    queuedPieces.decrementAndGet();
                });
            }
            from += length;
        } while (from < count);
    }

    private void post(MpjPiece piece, int to, int tag) {
        pendingSends.add(new PendingSend(piece, comm.isend(piece.buffer(), to, tag, true)));
    }

    private MpjPiece take(int values) {
        int size = sizeClass(values);
        MpjPiece pooled = pools.get(size).poll();
        return pooled != null
                ? pooled
                : new MpjPiece(Math.min(1 << (SMALLEST_SHIFT + size), MpjPiece.MAX_VALUES), MPI.SEND_OVERHEAD);
    }

    /** Returns the buffers whose pieces have been sent to their pools. */
    private void reclaim() {
        pendingSends.removeIf(pending -> {
            if (pending.request().itest() == null) {
                return false;
            }
            pending.request().iwait();
            return pools.get(sizeClass(pending.piece().capacity())).add(pending.piece());
        });
    }
}
