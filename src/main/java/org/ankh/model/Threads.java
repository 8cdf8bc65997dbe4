package org.ankh.model;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Starts background threads, which never keep a JVM alive, and waits without checked exceptions. An interrupt ends a
 * wait early, and stays set.
 */
public final class Threads {
    private Threads() {}

    @FunctionalInterface
    private interface Wait {
        void run() throws InterruptedException;
    }

    /** A thread that has not been started. */
    public static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(work, "ankh-" + name);
        thread.setDaemon(true);
        return thread;
    }

    public static Thread start(String name, Runnable work) {
        Thread thread = daemon(name, work);
        thread.start();
        return thread;
    }

    /** Runs an action once standard input closes, as it does when the parent process has gone. */
    public static void onEndOfInput(Runnable action) {
        start("input", () -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException closed) {
                throw new UncheckedIOException(closed);
            } finally {
                action.run();
            }
        });
    }

    /** Throws what another thread has caught, if anything. */
    public static void rethrow(@Nullable Throwable problem) {
        if (problem instanceof Error error) {
            throw error;
        }
        if (problem != null) {
            throw problem instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(problem);
        }
    }

    public static void sleep(long milliseconds) {
        await(() -> Thread.sleep(milliseconds));
    }

    /** Waits for a thread to end, for at most about this long. */
    public static void join(Thread thread, long milliseconds) {
        await(() -> thread.join(Math.max(1, milliseconds)));
    }

    /** Waits for a process to end, for at most about this long, and returns whether it has. */
    public static boolean ends(Process process, long milliseconds) {
        await(() -> process.waitFor(milliseconds, TimeUnit.MILLISECONDS));
        return !process.isAlive();
    }

    /** The next item, or null if none comes in time. An interrupt is an {@link IllegalStateException}. */
    public static <T> @Nullable T poll(BlockingQueue<T> queue, long milliseconds) {
        try {
            return queue.poll(milliseconds, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(interrupted);
        }
    }

    private static void await(Wait wait) {
        try {
            wait.run();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Runs when the JVM exits, also on SIGINT, SIGTERM and SIGHUP. */
    public static void atExit(Runnable work) {
        Runtime.getRuntime().addShutdownHook(new Thread(work, "ankh-exit"));
    }

    /** Blocks a thread that has nothing left to do while another thread ends the JVM. */
    public static void parkForEver() {
        while (true) {
            LockSupport.park();
        }
    }
}
