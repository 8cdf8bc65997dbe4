package org.ankh.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * What one frame cost all the ranks of a job.
 *
 * @param setupSeconds on the slowest rank; zero for a frame that reuses the solver
 * @param ranks each rank's median evaluation
 * @param oversubscribed whether some host runs more threads than it has cores, which makes the times meaningless
 */
public record JobCost(double setupSeconds, List<RankCost> ranks, boolean oversubscribed) {
    public RankCost slowest() {
        return Collections.max(ranks, Comparator.comparingDouble(RankCost::seconds));
    }

    long total(String kindOfWork) {
        return ranks.stream().mapToLong(rank -> rank.counted(kindOfWork)).sum();
    }
}
