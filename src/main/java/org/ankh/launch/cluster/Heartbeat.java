package org.ankh.launch.cluster;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import org.ankh.comm.Threads;

/**
 * Beats once a second, and reports each peer that falls silent after it has been heard. Silence is counted in this
 * process's own ticks, not on the clock, so a job that was suspended as a whole resumes unharmed.
 */
final class Heartbeat {
    private static final long TICK_MILLISECONDS = 1000;

    /** Ticks left for each peer; 0 for one that is not being watched. */
    private final AtomicIntegerArray patience;

    private final int seconds;

    Heartbeat(int peers, int seconds) {
        this.patience = new AtomicIntegerArray(peers);
        this.seconds = seconds;
    }

    /** Beating has its own thread, since it can block on the very link that has failed. */
    void start(Runnable beat, IntConsumer silent) {
        everySecond("beat", beat);
        everySecond("silence", () -> tick(silent));
    }

    void heard(int peer) {
        patience.set(peer, seconds);
    }

    void tick(IntConsumer silent) {
        for (int peer = 0; peer < patience.length(); peer++) {
            if (patience.getAndUpdate(peer, left -> Math.max(left - 1, 0)) == 1) {
                silent.accept(peer);
            }
        }
    }

    private static void everySecond(String name, Runnable action) {
        Threads.start(name, () -> {
            while (!Thread.currentThread().isInterrupted()) {
                action.run();
                Threads.sleep(TICK_MILLISECONDS);
            }
        });
    }
}
