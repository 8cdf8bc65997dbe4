package org.ankh.report;

import java.util.Collections;
import java.util.Comparator;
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
    public Effort slowest() {
        return Collections.max(ranks, Comparator.comparingDouble(Effort::seconds));
    }

    long total(Work kind) {
        return ranks.stream().mapToLong(effort -> effort.counted(kind)).sum();
    }
}
