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

/**
 * Sends messages in pieces, from pooled buffers, without waiting for the receiver.
 *
 * <p>Above its protocol switch niodev moves nothing until the receiver asks, and two large messages that cross can
 * block both devices' selector threads. Smaller pieces are written at once and drained by the receiving device while
 * its rank computes. Writing takes as long as the network does, so a courier thread writes the longer messages.
 */
final class MpjOutbox {
    private static final int SMALLEST_SHIFT = 7;

    private final Comm comm;
    private final boolean overTcp;
    private final List<Queue<MpjParcel>> pools = new ArrayList<>();
    private final Queue<Delivery> underWay = new ConcurrentLinkedQueue<>();
    private final AtomicInteger withCourier = new AtomicInteger();
    private final Executor courier = new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> Threads.daemon("courier", work));

    private record Delivery(MpjParcel parcel, Request request) {}

    MpjOutbox(Comm comm, boolean overTcp) {
        this.comm = comm;
        this.overTcp = overTcp;
        for (int size = 0; size <= sizeClass(MpjParcel.MAX_VALUES); size++) {
            pools.add(new ArrayDeque<>());
        }
    }

    /** Class c holds up to 2^(7 + c) values. */
    private static int sizeClass(int values) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(values - 1, 0) >> SMALLEST_SHIFT);
    }

    void send(int to, int tag, double[] values, int count) {
        if (pools.get(sizeClass(Math.min(count, MpjParcel.MAX_VALUES))).size() <= count / MpjParcel.MAX_VALUES) {
            reclaim();
        }
        // Nothing may overtake what the courier holds.
        boolean direct = !overTcp || (count <= MpjParcel.MAX_VALUES && withCourier.get() == 0);
        int from = 0;
        do {
            int piece = Math.min(count - from, MpjParcel.MAX_VALUES);
            MpjParcel parcel = take(piece);
            parcel.pack(values, from, piece, count);
            if (direct) {
                post(parcel, to, tag);
            } else {
                withCourier.incrementAndGet();
                courier.execute(() -> {
                    post(parcel, to, tag);
                    withCourier.decrementAndGet();
                });
            }
            from += piece;
        } while (from < count);
    }

    private void post(MpjParcel parcel, int to, int tag) {
        underWay.add(new Delivery(parcel, comm.isend(parcel.buffer(), to, tag, true)));
    }

    private MpjParcel take(int values) {
        int size = sizeClass(values);
        MpjParcel pooled = pools.get(size).poll();
        return pooled != null
                ? pooled
                : new MpjParcel(Math.min(1 << (SMALLEST_SHIFT + size), MpjParcel.MAX_VALUES), MPI.SEND_OVERHEAD);
    }

    private void reclaim() {
        underWay.removeIf(delivery -> {
            if (delivery.request().itest() == null) {
                return false;
            }
            delivery.request().iwait();
            return pools.get(sizeClass(delivery.parcel().capacity())).add(delivery.parcel());
        });
    }
}
