package org.ankh.study;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.plan.Algorithm;
import org.ankh.report.Costs;
import org.ankh.report.Effort;

/** The seconds that each phase took for a unit of its work, over all the ranks of a real run. */
final class Rates {
    private final Map<Phase, Double> secondsPerUnit = new EnumMap<>(Phase.class);
    private final Run source;
    private final boolean potentials;

    /** With {@code potentials}, as for forces, the roots are transformed not only by rank 0. */
    Rates(Run source, boolean potentials) {
        this.source = source;
        this.potentials = potentials;
        for (Phase phase : Phase.values()) {
            double units = 0;
            for (int rank = 0; rank < source.point().ranks(); rank++) {
                units += units(source, rank, phase);
            }
            double seconds = source.overRanks(effort -> effort.seconds(phase)).getSum();
            secondsPerUnit.put(phase, units == 0 ? 0 : seconds / units);
        }
    }

    /** A rank's counts, weighted by these rates. It leaves out the exchanges. */
    double work(Run run, int rank) {
        return sum(phases(run, rank));
    }

    /** Gives times to a run that has only counts. No message overlaps with work or with another. */
    Run time(Run counted, Study.Network network) {
        List<Effort> efforts = new ArrayList<>();
        int threads = source.slowest().threads();
        for (Effort counts : counted.efforts()) {
            Map<Phase, Double> phases = phases(counted, efforts.size());
            phases.put(Phase.EXCHANGE, counts.messages() * network.latency() + counts.bytes() / network.bandwidth());
            efforts.add(new Effort(threads, sum(phases), phases, counts.work(), counts.messages(), counts.bytes()));
        }
        return counted.with(new Costs(Double.NaN, efforts, source.costs().oversubscribed()));
    }

    private Map<Phase, Double> phases(Run run, int rank) {
        Map<Phase, Double> phases = new EnumMap<>(Phase.class);
        secondsPerUnit.forEach((phase, rate) -> phases.put(phase, rate * units(run, rank, phase)));
        return phases;
    }

    private double units(Run run, int rank, Phase phase) {
        Effort effort = run.efforts().get(rank);
        return switch (phase) {
            case EXCHANGE -> 0;
            case NEAR -> effort.counted(Work.NEAR_PAIRS);
            case M2L -> effort.counted(Work.M2L_PAIRS);
            case FFT ->
                run.method() == Algorithm.FFT
                        ? run.sharedCells()
                        : effort.counted(Work.FFT_LEAVES) + (rank == 0 || potentials ? run.roots() : 0);
            default -> effort.counted(Work.ATOMS);
        };
    }

    private static double sum(Map<Phase, Double> phases) {
        return phases.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
