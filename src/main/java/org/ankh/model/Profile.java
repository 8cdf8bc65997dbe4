package org.ankh.model;

import java.util.Arrays;

/** One rank's time by phase and work by kind, since the last {@link #restart}. Used from the rank's main thread. */
public final class Profile {
    private final long[] nanos = new long[Phase.values().length];
    private final long[] counts = new long[Work.values().length];
    private long mark = System.nanoTime();

    public void restart() {
        Arrays.fill(nanos, 0);
        Arrays.fill(counts, 0);
        mark = System.nanoTime();
    }

    /** Charges the time since the previous lap to a phase. */
    public void lap(Phase phase) {
        long now = System.nanoTime();
        nanos[phase.ordinal()] += now - mark;
        mark = now;
    }

    /** Pairs add up over the passes of an evaluation. The other counts are sizes, of which the largest is kept. */
    public void count(Work work, long amount) {
        boolean adds = work == Work.NEAR_PAIRS || work == Work.M2L_PAIRS;
        counts[work.ordinal()] = adds ? counts[work.ordinal()] + amount : Math.max(counts[work.ordinal()], amount);
    }

    public double seconds(Phase phase) {
        return nanos[phase.ordinal()] * 1e-9;
    }

    public long counted(Work work) {
        return counts[work.ordinal()];
    }
}
