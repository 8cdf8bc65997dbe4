package org.ankh.near;

import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Adds the results of {@link NearField}'s tiles to the totals in tile order, whichever thread summed them, so that the
 * number of threads changes no bit.
 *
 * <p>Tiles differ widely in cost, so a thread that waited for its turn would often be idle. Instead it leaves its
 * finished tile to the thread that finishes the tile before, and goes on with spare buffers.
 */
final class CommitQueue {
    /** The most finished tiles that a worker may leave waiting. */
    private static final int DEPTH = 8;

    private static final int FREE = -1;

    private final TileSum[] sums;

    /** For each {@link TileSum}, the finished tile that it holds, or FREE. Each belongs to one thread. */
    private final int[] states;

    private int next;
    private long pairs;

    private boolean failed;

    CommitQueue(int threads, Supplier<TileSum> factory) {
        sums = new TileSum[threads == 1 ? 1 : threads * DEPTH];
        Arrays.setAll(sums, index -> factory.get());
        states = new int[sums.length];
    }

    synchronized void open() {
        Arrays.fill(states, FREE);
        next = 0;
        pairs = 0;

        failed = false;
    }

    /** Sums a tile, given its own leaves. Workers must take the tiles in ascending order. */
    void run(NearPass pass, int worker, int tile, int first, int end) {
        int index = claim(worker);
        if (index == FREE) {
            return;
        }
        try {
            sums[index].compute(pass, first, end);
            finish(pass, index, tile);
        } catch (RuntimeException | Error problem) {
            fail();
            throw problem;
        }
    }

    synchronized long pairs() {
        return pairs;
    }

    /**
     * Waits for one of the thread's {@link TileSum}s to be free, and returns the first, which is the likeliest to be in
     * cache. Returns FREE after a failure.
     */
    private synchronized int claim(int worker) {
        boolean interrupted = false;
        int index = firstFree(worker);
        while (index == FREE && !failed) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
            index = firstFree(worker);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return index;
    }

    private int firstFree(int worker) {
        for (int index = worker * DEPTH; index < Math.min(sums.length, (worker + 1) * DEPTH); index++) {
            if (states[index] == FREE) {
                return index;
            }
        }
        return FREE;
    }

    private synchronized void finish(NearPass pass, int index, int tile) {
        states[index] = tile;
        for (int ready = holder(next); ready != FREE; ready = holder(++next)) {
            pairs += sums[ready].commit(pass);

            states[ready] = FREE;
        }
        notifyAll();
    }

    private int holder(int tile) {
        for (int index = 0; index < states.length; index++) {
            if (states[index] == tile) {
                return index;
            }
        }
        return FREE;
    }

    private synchronized void fail() {
        failed = true;
        notifyAll();
    }
}
