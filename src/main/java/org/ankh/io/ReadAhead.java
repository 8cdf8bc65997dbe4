package org.ankh.io;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.ankh.model.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The reading of the next frame, which {@link SystemReader} starts on another thread or else does when it needs the
 * frame. A failure is kept until then. Unlike a {@code CompletableFuture}, it allocates nothing when it fails, so a
 * full heap cannot leave the caller waiting.
 */
final class ReadAhead<T> implements Runnable {
    private final Supplier<T> work;

    /** Held while the other thread works. */
    private final Semaphore idle = new Semaphore(1);

    private boolean started;
    private @Nullable T result;
    private @Nullable Throwable failure;

    ReadAhead(Supplier<T> work) {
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

    /** Waits for the result, or works it out now if no thread was started. To be called once. */
    T get() {
        if (!started) {
            return work.get();
        }
        await();
        Threads.rethrow(failure);
        return Objects.requireNonNull(result);
    }

    /** Waits until the other thread, if one was started, is done. */
    void await() {
        idle.acquireUninterruptibly();
        idle.release();
    }
}
