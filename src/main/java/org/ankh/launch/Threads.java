package org.ankh.launch;

import java.util.concurrent.locks.LockSupport;

/** The launcher's background threads, none of which keeps a JVM alive. */
final class Threads {
    private Threads() {}

    static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, "ankh-" + name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    static void sleep(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** For a thread whose JVM is being ended by another. */
    static void parkForEver() {
        while (true) {
            LockSupport.park();
        }
    }
}
