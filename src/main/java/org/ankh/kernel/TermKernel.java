package org.ankh.kernel;

import java.util.Arrays;

/**
 * The formula of a short-range pair term, such as van der Waals, with the buffers of one thread. The caller loads up to
 * {@link PairKernel#RUN} neighbours into a contiguous <em>run</em>, lets one site after another interact with the whole
 * run in vector loops, and then unloads the neighbours' gradients.
 *
 * <p>An array of sites holds each site's x, y, z and then the formula's own columns, site after site. An array of
 * gradients holds three values for each site. A {@link TermFormula} makes the kernels, which the build generates.
 */
public abstract class TermKernel {
    /** Added to the squared distance of a masked pair, in Å², which puts the pair beyond every cutoff. */
    static final double MASKED = 1e30;

    /** Added to the squared distance of any other pair, so that two sites at one place need no division by zero. */
    static final double UNMASKED = 1e-30;

    final double[] origin = new double[3];

    /** The sums that the block term-start of the formula file declares. */
    final double[] sums = new double[2];

    TermKernel() {}

    /** Positions are rounded to the kernel's precision relative to this point, which should be among the sites. */
    public final void setOrigin(double x, double y, double z) {
        origin[0] = x;
        origin[1] = y;
        origin[2] = z;
    }

    /** Fills the run with the sites {@code rows[first]} to {@code rows[first + count - 1]}, none of them masked. */
    public abstract void load(double[] sites, int[] types, int[] rows, int first, int count);

    /** Gives each site of the run the values for its type, from a table that has them type after type. */
    public abstract void lookUp(double[] byType);

    /** Gives one position of the run the values that start at {@code values[first]}. */
    public abstract void setValues(int position, double[] values, int first);

    /** Leaves a position of the run out of the interactions that follow, or takes it in again. */
    public abstract void mask(int position, boolean masked);

    /**
     * Pairs a site with the positions of the run between two bounds, and returns the energy. A kernel for forces adds
     * to the site's gradient. The bounds are widened to whole vectors, so the positions outside them must be masked or
     * lie beyond the cutoff.
     */
    public abstract double interact(double[] sites, int row, int from, int to, double[] gradients);

    /** The energy of the last interacting site with one position of the run. */
    public abstract double pairEnergy(int position);

    /** Adds the gradients of the run to those of the sites that it was loaded from. */
    public abstract void unload(double[] gradients, int[] rows, int first);

    /** Σ |r dE/dr| over the pairs since {@link #clearSums}: what a relative error in all lengths does to the energy. */
    public final double work() {
        return sums[0];
    }

    /** Σ (dE/dr / r)² over the same pairs, which tells what random errors in the positions do. */
    public final double squaredSlopes() {
        return sums[1];
    }

    public final void clearSums() {
        Arrays.fill(sums, 0);
    }
}
