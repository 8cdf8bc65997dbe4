package org.ankh.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ankh.model.Tally;
import org.ankh.model.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one rank. Work is cut into items that do not depend on the number of threads, so that results need
 * not either. The calling thread is worker 0.
 */
public final class Workers implements AutoCloseable {
    /** An evaluation is a quick succession of loops, and waking a parked thread costs about as much as this. */
    private static final long SPIN_NANOS = 100_000;

    private final Thread[] helpers;
    private final AtomicInteger nextItem = new AtomicInteger();
    private final AtomicInteger active = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final List<Tally> tallies = new ArrayList<>();
    private volatile @Nullable Loop loop;
    private volatile boolean closed;

    /** One item of a parallel loop. */
    @FunctionalInterface
    public interface Item {
        /** Runs an item; {@code worker} is below {@link #threads()} and selects scratch space. */
        void run(int worker, int item);
    }

    /** A stretch of rows of a parallel loop. */
    @FunctionalInterface
    public interface Range {
        void run(int worker, int from, int to);
    }

    /** A stretch with a tally of its own, which starts at zero. */
    @FunctionalInterface
    public interface TalliedRange {
        void run(int worker, int from, int to, Tally tally);
    }

    private record Loop(int items, Item body) {}

    public Workers(int threads) {
        helpers = new Thread[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            int worker = i + 1;
            helpers[i] = Threads.start("worker-" + worker, () -> serve(worker));
        }
    }

    public int threads() {
        return helpers.length + 1;
    }

    /** Something for each worker, such as its buffers. */
    public <T> List<T> perThread(IntFunction<T> factory) {
        return IntStream.range(0, threads()).mapToObj(factory).toList();
    }

    /** Runs items 0 to {@code items - 1} in any order, and waits for them. */
    public void forEach(int items, Item body) {
        run(new Loop(items, body));
    }

    /** Runs the rows in stretches of {@code grain}; stretch {@code from / grain} is the same for any thread count. */
    public void forRanges(int rows, int grain, Range body) {
        forEach(
                (rows + grain - 1) / grain,
                (worker, item) -> body.run(worker, item * grain, Math.min(rows, (item + 1) * grain)));
    }

    /** Runs the rows in stretches, and adds their tallies to a total in order, so that the threads change no bit. */
    public void tally(int rows, int grain, Tally total, TalliedRange body) {
        int stretches = (rows + grain - 1) / grain;
        while (tallies.size() < stretches) {
            tallies.add(new Tally());
        }
        forRanges(rows, grain, (worker, from, to) -> {
            Tally own = tallies.get(from / grain);
            own.clear();
            body.run(worker, from, to, own);
        });
        tallies.subList(0, stretches).forEach(total::add);
    }

    private void run(Loop next) {
        nextItem.set(0);
        if (next.items() > 1) {
            loop = next;
            for (Thread helper : helpers) {
                LockSupport.unpark(helper);
            }
        }
        work(0, next);
        loop = null;
        while (active.get() > 0) {
            Thread.yield();
        }
        Threads.rethrow(failure.getAndSet(null));
    }

    private void serve(int worker) {
        long idleSince = System.nanoTime();
        while (!closed) {
            Loop seen = loop;
            if (seen != null && nextItem.get() < seen.items()) {
                active.incrementAndGet();
                Loop current = loop;
                if (current != null) {
                    work(worker, current);
                }
                active.decrementAndGet();
                idleSince = System.nanoTime();
            } else if (System.nanoTime() - idleSince < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.park();
            }
        }
    }

    private void work(int worker, Loop current) {
        try {
            for (int item = nextItem.getAndIncrement(); item < current.items(); item = nextItem.getAndIncrement()) {
                // This is how Ctrl-C in Python ends a long call.
                if (worker == 0 && Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("the calling thread was interrupted");
                }
                current.body().run(worker, item);
            }
        } catch (RuntimeException | Error problem) {
            failure.compareAndSet(null, problem);
            nextItem.set(current.items());
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }
}
