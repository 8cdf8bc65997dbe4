package org.ankh.launch.process;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.ankh.model.Threads;
import org.jspecify.annotations.Nullable;

/** Ends this JVM with a status and at most one error message. If several threads ask, the first one decides. */
public final class Exit {
    public static final String INTERRUPTED = "interrupted; the job was stopped";

    private static final AtomicBoolean DECIDED = new AtomicBoolean();

    /** Freed on a failure, so that even a full heap has room for the error message. */
    @SuppressWarnings("UnusedVariable")
    private static volatile byte @Nullable [] reserve = new byte[1 << 20];

    private Exit() {}

    /** Prints a message on SIGINT, SIGTERM and SIGHUP. The JVM itself then exits with 128 plus the signal. */
    public static void announceInterruption() {
        Threads.atExit(() -> {
            if (DECIDED.compareAndSet(false, true)) {
                say(INTERRUPTED);
            }
        });
    }

    /**
     * Hands whatever this thread throws to a reporter, which also serves all threads that have none of their own.
     * {@code -Dankh.trace=true} prints the stack trace first.
     */
    public static void onUncaught(Consumer<Throwable> reporter) {
        Thread.UncaughtExceptionHandler handler = (thread, problem) -> {
            reserve = null;
            if (Boolean.getBoolean("ankh.trace")) {
                problem.printStackTrace(System.err);
            }
            // Other threads can take the freed memory first, but they fail in their turn.
            for (int attempt = 0; attempt < 100; attempt++) {
                try {
                    reporter.accept(problem);
                    return;
                } catch (OutOfMemoryError stillFull) {
                    LockSupport.parkNanos(50_000_000);
                }
            }
            Runtime.getRuntime().halt(1);
        };
        Thread.setDefaultUncaughtExceptionHandler(handler);
        Thread.currentThread().setUncaughtExceptionHandler(handler);
    }

    /** Reports a problem as uncaught and never returns. MPJ's starters would swallow it and exit with status 0. */
    public static void raise(Throwable problem) {
        Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), problem);
        Threads.parkForEver();
    }

    /** Prints the job's one error message. */
    public static void say(String message) {
        System.err.print(line(message));
    }

    public static void with(int status) {
        end(status, "");
    }

    public static void with(Failure failure) {
        end(failure.status(), line(failure.message()));
    }

    private static void end(int status, String lastWords) {
        if (!DECIDED.compareAndSet(false, true)) {
            Threads.parkForEver();
        }
        try {
            System.out.flush();
            System.err.print(lastWords);
        } finally {
            System.exit(status);
        }
    }

    /** Control characters from an input file or a remote shell could upset a terminal, so they are replaced. */
    private static String line(String message) {
        return "ankh: error: " + message.replaceAll("[\\p{Cc}&&[^\n]]", "?") + System.lineSeparator();
    }
}
