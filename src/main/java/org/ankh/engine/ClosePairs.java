package org.ankh.engine;

import org.ankh.comm.Ranks;
import org.ankh.domain.Domain;
import org.ankh.domain.Leaves;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.plan.Budget;

/**
 * The rounding errors that sites much closer than a bond would cause in single precision, such as virtual sites and
 * Drude particles. Nearly all such pairs share a leaf, so only those are looked at.
 */
final class ClosePairs {
    /** The planner's own estimate covers pairs from this distance up, in Å. */
    private static final double CLOSE = 0.8;

    /** The RMS rounding of a separation, as a share of a leaf's edge. */
    private static final double ROUNDING = 6e-8;

    /** The share of their energy that equal pairs all lose alike. */
    private static final double BIAS = 6e-8;

    private static final double DEVIATIONS = 4;

    private ClosePairs() {}

    /** Bounds for the loaded sites. Collective. */
    static Budget rounding(Ranks ranks, Domain domain, Lattice edges, Moments kind) {
        Leaves leaves = domain.subdomain().leaves();
        double[] sums = {0, 0, leaves.starts()[leaves.own()], 0};
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            addLeaf(domain, kind, leaves.starts()[leaf], leaves.starts()[leaf + 1], sums);
        }
        ranks.sum(sums);
        double shift = ROUNDING * edges.longest();
        double energy = DEVIATIONS * shift * Math.sqrt(sums[0]) + BIAS * sums[3];
        return new Budget(energy, shift * Math.sqrt(2 * sums[1] / Math.max(1, sums[2])), 10 * energy);
    }

    /** Adds the squares of the close pairs' first and second derivatives by distance, and last their energies. */
    private static void addLeaf(Domain domain, Moments kind, int from, int to, double[] sums) {
        double[] x = domain.offsets().column(0);
        double[] y = domain.offsets().column(1);
        double[] z = domain.offsets().column(2);
        for (int i = from; i < to; i++) {
            for (int j = from; j < i; j++) {
                double squared =
                        (x[i] - x[j]) * (x[i] - x[j]) + (y[i] - y[j]) * (y[i] - y[j]) + (z[i] - z[j]) * (z[i] - z[j]);
                if (squared > 0 && squared < CLOSE * CLOSE) {
                    double r = Math.sqrt(squared);
                    double slope =
                            strength(domain.moments(), kind, i, r) * strength(domain.moments(), kind, j, r) / squared;
                    sums[3] += slope * r;
                    sums[0] += slope * slope;
                    sums[1] += 9 * slope * slope / squared;
                }
            }
        }
    }

    /** The charge that would push as hard as a site's moments do at a distance. */
    private static double strength(Table moments, Moments kind, int row, double r) {
        double sum = 0;
        for (int c = 0; c < kind.columns(); c++) {
            sum += Math.abs(moments.column(c)[row])
                    * (c < Moments.DIPOLE ? 1 : c < Moments.QUADRUPOLE ? 1.5 / r : 3 / (r * r));
        }
        return sum;
    }
}
