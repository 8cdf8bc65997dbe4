package org.ankh.forcefield.pairterm;

import org.ankh.forcefield.term.TermStep;
import org.ankh.kernel.TermKernel;
import org.ankh.plan.Budget;

/**
 * Estimates what single precision does to a pair term's results, from sums that the kernels take in each evaluation in
 * either precision. {@link PairTerm} uses single precision only while these estimates are within the tolerances.
 */
final class RoundingErrors {
    /** The number of sums. */
    static final int SUMS = 3;

    /** Σ |r dE/dr|. */
    private static final int WORK = 0;

    /** Σ (δr dE/dr / r)², where δr is the rounding error of a distance. */
    private static final int NOISE = 1;

    /** The number of pairs in the list. */
    private static final int PAIRS = 2;

    /** The largest relative error of a number that is rounded to single precision. */
    private static final double ROUNDING = 0x1p-24;

    /** In Å, about the distance of the pairs with the strongest forces. */
    private static final double CONTACT = 4;

    /** The highest power of 1/r in a force, by which a relative error in a distance is multiplied. */
    private static final double STEEPNESS = 15;

    /** How many standard deviations of a random error in the energy are allowed for. */
    private static final double DEVIATIONS = 4;

    private final double[] sums = new double[SUMS];
    private final double cutoff;
    private final double jump;

    /** The jump is the size of a pair's energy at a cutoff without a taper, in kcal/mol. */
    RoundingErrors(double cutoff, double jump) {
        this.cutoff = cutoff;
        this.jump = jump;
    }

    /** Adds the sums of a kernel that has gone through one cluster, whose sites lie within a radius of its origin. */
    static void addCluster(TermKernel kernel, double radius, double pairs, double[] sums) {
        double distanceError = 0.4 * ROUNDING * (radius + CONTACT);
        sums[WORK] += kernel.work();
        sums[NOISE] += distanceError * distanceError * kernel.squaredSlopes();
        sums[PAIRS] += pairs;
    }

    /** The sums of the last evaluation: this rank's, and after the step's reduction those of all ranks. */
    double[] sums() {
        return sums;
    }

    /** False once a force has overflowed. */
    boolean areFinite() {
        return Double.isFinite(sums[WORK] + sums[NOISE]);
    }

    /**
     * The largest of the estimated errors, each as a share of what a term may err by in a complete step. A rounded
     * parameter errs alike in all pairs of two types, and acts as a change of their lengths. Rounded positions err at
     * random, and put a few pairs on the wrong side of the cutoff.
     */
    double shareOfBounds(TermStep step, String term, long atoms) {
        double misjudged = 1 + 3 * ROUNDING * sums[PAIRS];
        double random = CONTACT * Math.sqrt(sums[NOISE]) + jump * Math.sqrt(misjudged) / 2;
        double energy = ROUNDING * (sums[WORK] + 4 * Math.abs(step.total(term))) + DEVIATIONS * random;
        double force = STEEPNESS * Math.sqrt(2 * sums[NOISE]) + 6 * jump / cutoff * Math.sqrt(2 * misjudged);
        Budget allowed = step.allowed(term);
        return Math.max(
                energy / allowed.energy(),
                Math.max(
                        step.forces() ? force / Math.sqrt((double) atoms) / allowed.force() : 0,
                        step.virial() ? STEEPNESS * energy / allowed.virial() : 0));
    }
}
