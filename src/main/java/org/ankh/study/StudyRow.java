package org.ankh.study;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One row of a study's table: a case's result, and the figures that compare it with the other cases. An imbalance is
 * the busiest rank's excess over the mean, as a share of the mean.
 *
 * @param baseline the method's run on the fewest ranks, which counts as fully efficient
 * @param rates weight the counts of work by their cost
 * @param energyAgrees null for a projection
 * @param countsMatch whether the projection's counts match this real run's; null if they were not compared
 */
record StudyRow(
        CaseResult run,
        CaseResult baseline,
        PhaseRates rates,
        @Nullable Boolean energyAgrees,
        @Nullable Boolean countsMatch) {
    /** The atoms that a rank gets through in a second, relative to the baseline. */
    double efficiency() {
        return secondsPerAtom(baseline) / secondsPerAtom(run);
    }

    private static double secondsPerAtom(CaseResult result) {
        return result.point().ranks() * result.slowest().seconds() / result.atoms();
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

    /** The exchanges are left out, because that is where the faster ranks wait for the slower. */
    double timeImbalance() {
        return imbalance(run.overRanks(cost -> cost.seconds() - cost.seconds("exchange")));
    }

    double imbalance(String work) {
        return imbalance(run.overRanks(cost -> (double) cost.counted(work)));
    }

    private static double imbalance(DoubleSummaryStatistics ranks) {
        return ranks.getSum() > 0 ? ranks.getMax() / ranks.getAverage() - 1 : Double.NaN;
    }
}
