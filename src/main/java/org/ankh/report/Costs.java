package org.ankh.report;

import java.util.List;
import org.ankh.model.Work;

/**
 * What a frame cost the job.
 *
 * @param setupSeconds on the slowest rank; zero for a frame that reuses the plan
 * @param ranks each rank's median evaluation
 * @param oversubscribed whether some host runs more threads than it has cores, which makes the times meaningless
 */
public record Costs(double setupSeconds, List<Effort> ranks, boolean oversubscribed) {
    Effort slowest() {
        Effort slowest = ranks.get(0);
        for (Effort effort : ranks) {
            slowest = effort.seconds() > slowest.seconds() ? effort : slowest;
        }
        return slowest;
    }

    long total(Work kind) {
        long total = 0;
        for (Effort effort : ranks) {
            total += effort.counted(kind);
        }
        return total;
    }
}
