package org.ankh.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** One rank's time by phase and work by kind, since the last {@link #restart}. Used from the rank's main thread. */
public final class Profile {
    private final long[] nanos = new long[Phase.values().length];
    private final long[] counts = new long[Work.values().length];
    private final Map<String, Double> termSeconds = new LinkedHashMap<>();
    private long mark = System.nanoTime();

    public void restart() {
        Arrays.fill(nanos, 0);
        Arrays.fill(counts, 0);
        termSeconds.clear();
        mark = System.nanoTime();
    }

    /** Charges the time since the previous lap to a phase. */
    public void lap(Phase phase) {
        long now = System.nanoTime();
        nanos[phase.ordinal()] += now - mark;
        mark = now;
    }

    /** Charges the time since the previous lap to an optional term of the force field, by the term's name. */
    public void lap(String term) {
        long now = System.nanoTime();
        termSeconds.merge(term, (now - mark) * 1e-9, Double::sum);
        mark = now;
    }

    /** The seconds of each optional term. */
    public Map<String, Double> termSeconds() {
        return termSeconds;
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
