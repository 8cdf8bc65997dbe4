package org.ankh.launch.process;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.ankh.comm.Threads;
import org.jspecify.annotations.Nullable;

/** The end of this JVM. Of the threads that want to end it, the first decides, and the others print nothing. */
public final class Exit {
    public static final String INTERRUPTED = "interrupted; the job was stopped";

    private static final AtomicBoolean DECIDED = new AtomicBoolean();

    /** Given up on a failure, so that a full heap leaves room to report it. */
    @SuppressWarnings("UnusedVariable")
    private static volatile byte @Nullable [] reserve = new byte[1 << 20];

    private Exit() {}

    /** Makes SIGINT, SIGTERM and SIGHUP say so. The JVM itself then exits with 128 plus the signal. */
    public static void announceInterruption() {
        Threads.atExit(() -> {
            if (DECIDED.compareAndSet(false, true)) {
                say(INTERRUPTED);
            }
        });
    }

    /** Hands whatever any thread throws to a reporter. {@code -Dankh.trace=true} also prints its stack trace. */
    public static void onUncaught(Consumer<Throwable> reporter) {
        Thread.setDefaultUncaughtExceptionHandler((thread, problem) -> {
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
        });
    }

    /** Reports a problem as uncaught, and never returns. MPJ's starters would catch it and exit with status 0. */
    public static void raise(Throwable problem) {
        Thread.getDefaultUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), problem);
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

    /** Control characters from an input file or a remote shell must not reach a terminal as such. */
    private static String line(String message) {
        return "ankh: error: " + message.replaceAll("[\\p{Cc}&&[^\n]]", "?") + System.lineSeparator();
    }
}
