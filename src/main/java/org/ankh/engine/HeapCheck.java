package org.ankh.engine;

import java.util.Locale;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;

/**
 * Compares the memory that a plan needs with the ranks' Java heaps, so that a job which is too large is refused at
 * once. Both methods are collective.
 */
public final class HeapCheck {
    private HeapCheck() {}

    /** The heap in bytes of the rank that has least. */
    public static double available(Ranks ranks) {
        int sharing = Integer.getInteger("ankh.ranks.per.jvm", 1);
        return -ranks.max(-(double) Runtime.getRuntime().maxMemory() / sharing);
    }

    /** Refuses a job that the heap cannot hold. */
    public static void check(Ranks ranks, long bytesPerRank) {
        double available = available(ranks);
        if (bytesPerRank > available) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "this job needs about %.0f MB of heap for each rank, and has %.0f MB; raise -Xmx or use more hosts",
                    bytesPerRank / 1e6,
                    available / 1e6));
        }
    }
}
