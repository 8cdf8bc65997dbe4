package org.ankh.io;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.ankh.comm.Threads;
import org.jspecify.annotations.Nullable;

/** A result that is worked out on another thread, or else when it is asked for. A failure waits there too. */
final class Ahead<T> implements Runnable {
    private final Supplier<T> work;

    /** Taken while the other thread works. */
    private final Semaphore idle = new Semaphore(1);

    private boolean started;
    private @Nullable T result;
    private @Nullable Throwable failure;

    Ahead(Supplier<T> work) {
        this.work = work;
    }

    void start(Executor thread) {
        idle.acquireUninterruptibly();
        started = true;
        thread.execute(this);
    }

    @Override
    public void run() {
        try {
            result = work.get();
        } catch (RuntimeException | Error problem) {
            failure = problem;
        } finally {
            idle.release();
        }
    }

    /** To be called once. */
    T get() {
        if (!started) {
            return work.get();
        }
        await();
        Threads.rethrow(failure);
        return Objects.requireNonNull(result);
    }

    /** Returns once the other thread, if there is one, is done. */
    void await() {
        idle.acquireUninterruptibly();
        idle.release();
    }
}
