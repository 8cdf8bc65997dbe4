package org.ankh.study;

import java.util.List;
import org.ankh.forcefield.topology.Copies;
import org.ankh.solver.Method;

/**
 * The settings of a scaling study, which a {@link StudyRunner} carries out.
 *
 * @param weak whether the system grows with the ranks
 * @param measured the rank counts that really run
 * @param projected the rank counts whose work and messages are only counted
 */
public record Study(
        boolean weak, Workload workload, List<Method> methods, Series measured, Series projected, Network network) {
    /** The projection starts a thread for each rank. */
    public static final int MOST_PROJECTED_RANKS = 4096;

    /**
     * Rank counts, ascending, and the size of the system on them.
     *
     * @param copies of the cell: in the whole system for a strong study, and in one rank's share for a weak one
     */
    public record Series(List<Integer> ranks, Copies copies) {}

    /**
     * The network from which the projection estimates the time of the messages.
     *
     * @param latency seconds for each message
     * @param bandwidth bytes a second, for each rank
     */
    public record Network(double latency, double bandwidth) {}

    List<ScalingCase> cases(Method method, Series series) {
        return series.ranks().stream()
                .map(ranks -> new ScalingCase(method, weak ? grown(series.copies(), ranks) : series.copies(), ranks))
                .toList();
    }

    /** Gives the prime factors of the rank count, largest first, to the axis that has grown least so far. */
    static Copies grown(Copies share, int ranks) {
        int[] factors = {1, 1, 1};
        for (int left = ranks; left > 1; ) {
            int prime = left;
            for (int divisor = 2; divisor * divisor <= prime; divisor++) {
                while (prime % divisor == 0 && prime > divisor) {
                    prime /= divisor;
                }
            }
            factors[factors[0] <= Math.min(factors[1], factors[2]) ? 0 : factors[1] <= factors[2] ? 1 : 2] *= prime;
            left /= prime;
        }
        return new Copies(times(share.a(), factors[0]), times(share.b(), factors[1]), times(share.c(), factors[2]));
    }

    private static int times(int copies, int factor) {
        return (int) Math.min((long) copies * factor, Integer.MAX_VALUE);
    }
}
