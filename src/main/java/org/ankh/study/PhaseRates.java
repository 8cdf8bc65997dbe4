package org.ankh.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.report.JobCost;
import org.ankh.report.RankCost;
import org.ankh.solver.Method;

/**
 * The seconds that each phase of a real run took for one unit of its work, such as a near pair. They turn the
 * projection's counts into times, and weight the counts in a study's work imbalance.
 */
final class PhaseRates {
    private final Map<String, Double> secondsPerUnit = new LinkedHashMap<>();
    private final CaseResult source;

    /** For an energy alone, only rank 0 transforms the roots. For forces or fields, every rank does. */
    private final boolean allTransformRoots;

    PhaseRates(CaseResult source, boolean forces) {
        this.source = source;
        allTransformRoots = forces || source.energies().getOrDefault("polarization", 0.0) != 0;
        for (String phase : source.slowest().phases().keySet()) {
            double units = 0;
            for (int rank = 0; rank < source.point().ranks(); rank++) {
                units += units(source, rank, phase);
            }
            double seconds = source.overRanks(cost -> cost.seconds(phase)).getSum();
            secondsPerUnit.put(phase, units == 0 ? 0 : seconds / units);
        }
    }

    /** The seconds that a rank's counts would take at these rates, without its messages. */
    double work(CaseResult run, int rank) {
        return sum(phases(run, rank));
    }

    /** Gives times to a case that has only counts. No message is taken to overlap with work, or with another. */
    CaseResult time(CaseResult counted, Study.Network network) {
        List<RankCost> ranks = new ArrayList<>();
        int threads = source.slowest().threads();
        for (RankCost counts : counted.ranks()) {
            Map<String, Double> phases = phases(counted, ranks.size());
            phases.put("exchange", counts.messages() * network.latency() + counts.bytes() / network.bandwidth());
            ranks.add(new RankCost(threads, sum(phases), phases, counts.work(), counts.messages(), counts.bytes()));
        }
        return counted.with(new JobCost(Double.NaN, ranks, source.cost().oversubscribed()));
    }

    private Map<String, Double> phases(CaseResult run, int rank) {
        Map<String, Double> phases = new LinkedHashMap<>(secondsPerUnit);
        phases.replaceAll((phase, rate) -> rate * units(run, rank, phase));
        return phases;
    }

    /** How much work a rank has in a phase. Any phase that is not named here, a new term's too, goes by the atoms. */
    private double units(CaseResult run, int rank, String phase) {
        RankCost cost = run.ranks().get(rank);
        int[] roots = run.roots();
        double cells = (double) roots[0] * roots[1] * roots[2];
        return switch (phase) {
            case "exchange" -> 0;
            case "near" -> cost.counted("near_pairs");
            case "m2l" -> cost.counted("m2l_pairs");
            // With the fft method the ranks share the transform, but each takes whole planes of frequencies.
            case "fft" ->
                run.method() == Method.FFT
                        ? cells / Math.min(run.point().ranks(), roots[2] / 2 + 1)
                        : cost.counted("fft_leaves") + (rank == 0 || allTransformRoots ? cells : 0);
            default -> cost.counted("atoms");
        };
    }

    private static double sum(Map<String, Double> phases) {
        return phases.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
