package org.ankh.launch.process;

import java.util.concurrent.locks.LockSupport;

/** The launcher's background threads, none of which keeps a JVM alive. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, "ankh-" + name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    public static void sleep(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits for a thread to end, for at most about this long. */
    public static void join(Thread thread, long milliseconds) {
        try {
            thread.join(Math.max(1, milliseconds));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Runs when the JVM exits, also on SIGINT, SIGTERM and SIGHUP. */
    public static void atExit(Runnable work) {
        Runtime.getRuntime().addShutdownHook(new Thread(work, "ankh-exit"));
    }

    /** For a thread whose JVM is being ended by another. */
    public static void parkForEver() {
        while (true) {
            LockSupport.park();
        }
    }
}
