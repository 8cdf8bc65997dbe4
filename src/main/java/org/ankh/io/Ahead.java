package org.ankh.io;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A result that is worked out on a thread of its own, or else when it is asked for. A failure waits there too. */
final class Ahead<T> implements Runnable {
    private final Supplier<T> work;
    private @Nullable Thread thread;
    private @Nullable T result;
    private @Nullable Throwable failure;

    Ahead(Supplier<T> work) {
        this.work = work;
    }

    void start() {
        thread = new Thread(this, "ankh-reader");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void run() {
        try {
            result = work.get();
        } catch (RuntimeException | VirtualMachineError problem) {
            failure = problem;
        }
    }

    /** To be called once. */
    T get() {
        if (thread == null) {
            return work.get();
        }
        await();
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        return Objects.requireNonNull(result);
    }

    /** Returns once the thread, if there is one, has ended. */
    void await() {
        boolean interrupted = false;
        while (thread != null && thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
