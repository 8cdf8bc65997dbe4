package org.ankh.study;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.ankh.report.JobCost;
import org.ankh.report.RankCost;
import org.ankh.solver.Method;

/**
 * The outcome of one case of a study, measured or projected.
 *
 * @param method the one that ran
 * @param parameters the plan, in the form that the options take
 * @param energies of each term by its name, in kcal/mol; not numbers in a projection
 */
record CaseResult(
        ScalingCase point,
        boolean projected,
        long atoms,
        Method method,
        Map<String, String> parameters,
        Map<String, Double> energies,
        JobCost cost) {
    List<RankCost> ranks() {
        return cost.ranks();
    }

    RankCost slowest() {
        return cost.slowest();
    }

    DoubleSummaryStatistics overRanks(ToDoubleFunction<RankCost> quantity) {
        return ranks().stream().mapToDouble(quantity).summaryStatistics();
    }

    /** The levels of the octree; 0 without one. */
    int depth() {
        return Integer.parseInt(parameters.getOrDefault("depth", "0"));
    }

    /** The number of roots, the cells at the top of the octree, along each cell vector. */
    int[] roots() {
        return Arrays.stream(parameters.getOrDefault("grid", "0x0x0").split("x"))
                .mapToInt(leaves -> Integer.parseInt(leaves) >> depth())
                .toArray();
    }

    /** What a reader must know before trusting the times; empty for an ordinary run. */
    String caveat() {
        if (projected) {
            return cost.oversubscribed() ? "projection from oversubscribed rates" : "projection";
        }
        return cost.oversubscribed() ? "oversubscribed" : "";
    }

    CaseResult with(JobCost other) {
        return new CaseResult(point, projected, atoms, method, parameters, energies, other);
    }
}
