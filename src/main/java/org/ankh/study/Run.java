package org.ankh.study;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Parameter;
import org.ankh.report.Costs;
import org.ankh.report.Effort;

/**
 * The outcome of one case, measured or projected.
 *
 * @param method the one that ran
 * @param parameters the plan, as the options take it back
 * @param energy in kcal/mol; not a number in a projection
 * @param iterations of the dipole solver
 */
record Run(
        Point point,
        Kind kind,
        long atoms,
        Algorithm method,
        Map<Parameter, String> parameters,
        Energy energy,
        int iterations,
        Costs costs) {
    /** Where the figures come from. */
    enum Kind {
        MEASURED,
        PROJECTION
    }

    /** The terms of the whole system. */
    record Energy(double permanent, double polarization) {
        static final Energy UNKNOWN = new Energy(Double.NaN, Double.NaN);
    }

    List<Effort> efforts() {
        return costs.ranks();
    }

    Effort slowest() {
        return costs.slowest();
    }

    DoubleSummaryStatistics overRanks(ToDoubleFunction<Effort> quantity) {
        return efforts().stream().mapToDouble(quantity).summaryStatistics();
    }

    /** The atoms that a rank gets through in a second. */
    double throughput() {
        return atoms / (point.ranks() * slowest().seconds());
    }

    int depth() {
        return Integer.parseInt(parameters.getOrDefault(Parameter.DEPTH, "0"));
    }

    /** The cells at the top of the octree, occupied or not. */
    long roots() {
        return Arrays.stream(parameters.getOrDefault(Parameter.GRID, "0").split("x"))
                .mapToLong(leaves -> Long.parseLong(leaves) >> depth())
                .reduce(1, Math::multiplyExact);
    }

    /** The cells of the grid that each rank transforms when they share that: a plane of frequencies at the least. */
    double sharedCells() {
        String[] sides = parameters.getOrDefault(Parameter.GRID, "0").split("x", -1);
        int planes = Integer.parseInt(sides[sides.length - 1]) / 2 + 1;
        return (double) roots() / Math.min(point.ranks(), planes);
    }

    /** What a reader must know before trusting the times; empty for an ordinary run. */
    String caveat() {
        if (kind == Kind.PROJECTION) {
            return costs.oversubscribed() ? "projection from oversubscribed rates" : "projection";
        }
        return costs.oversubscribed() ? "oversubscribed" : "";
    }

    Run with(Costs other) {
        return new Run(point, kind, atoms, method, parameters, energy, iterations, other);
    }
}
