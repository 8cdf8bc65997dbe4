package org.ankh.study;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.jspecify.annotations.Nullable;

/**
 * A run among those of its study. An imbalance is the largest rank's excess over the mean, as a share of the mean.
 *
 * @param baseline the method's run on the fewest ranks, which counts as fully efficient
 * @param rates the weights of the work counts
 * @param energyAgrees null for a projection
 * @param countsMatch whether the projection's counts are exactly this real run's; null if they were not compared
 */
record Row(
        Run run,
        Run baseline,
        Rates rates,
        @Nullable Boolean energyAgrees,
        @Nullable Boolean countsMatch) {
    double efficiency() {
        return run.throughput() / baseline.throughput();
    }

    /** In a weak study, the scaled speed-up. */
    double speedUp() {
        return efficiency() * run.point().ranks();
    }

    double workImbalance() {
        return imbalance(IntStream.range(0, run.point().ranks())
                .mapToDouble(rank -> rates.work(run, rank))
                .summaryStatistics());
    }

    /** Of the time outside the exchanges, where the faster ranks wait. */
    double timeImbalance() {
        return imbalance(run.overRanks(effort -> effort.seconds() - effort.seconds(Phase.EXCHANGE)));
    }

    double imbalance(Work work) {
        return imbalance(run.overRanks(effort -> (double) effort.counted(work)));
    }

    private static double imbalance(DoubleSummaryStatistics ranks) {
        return ranks.getSum() > 0 ? ranks.getMax() / ranks.getAverage() - 1 : Double.NaN;
    }
}
