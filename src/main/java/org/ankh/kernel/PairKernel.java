package org.ankh.kernel;

import org.ankh.model.Moments;
import org.ankh.model.Output;

/**
 * One of the near field's pair formulas, with the buffers of one thread in single or double precision. Sites are loaded
 * into a <em>tile</em>; pieces of the tile are gathered into one contiguous <em>run</em>; and single sites of the tile
 * interact with the run, which adds to the results of both. The columns of a site are x, y, z and then its moments,
 * with the quadrupole times {@link #QUADRUPOLE_FACTOR}.
 *
 * <p>The build generates the implementations from {@code src/generator/kernels}: see
 * {@code docs/internals/kernels.md}.
 */
public abstract class PairKernel {
    /** The most sites in a run. It bounds the length of a single-precision sum, and keeps the run in cache. */
    public static final int RUN = 512;

    /** The multiple of the quadrupole that the formulas take. */
    public static final int QUADRUPOLE_FACTOR = 10;

    /** The distance between the columns of a run, which leaves room to align and to pad vectors of 64 lanes. */
    static final int STRIDE = RUN + 3 * 64;

    /** Leaves every position in a run as it is, but tells the JIT compiler that addresses cannot overflow. */
    static final int MASK = 2 * RUN - 1;

    /**
     * Leaves a loop's index as it is, but keeps the JIT compiler from unrolling the loop, which spills registers. Where
     * vectors are checked against bounds it folds away, because the compiler can then move the checks out of the loop.
     */
    static final int ROLLED =
            Integer.getInteger("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK", 2) == 0 ? Integer.MAX_VALUE / 2 : -1;

    /** The bytes before the first element of an array in HotSpot. Only speed depends on it. */
    static final int ARRAY_HEADER = 16;

    PairKernel() {}

    /** The moments that the kernel for a case reads. Moments that the sites lack are to be loaded as zeros. */
    private static Moments moments(Moments kind, Output output, double xi) {
        if (kind.dipoleSets() > 0 && output != Output.FIELDS) {
            throw new IllegalArgumentException("sets of pure dipoles give only fields");
        }
        if (xi > 0 && output != Output.ENERGY) {
            throw new IllegalArgumentException("the screened kernel gives only the energy");
        }
        if (output == Output.POTENTIAL_GRADIENT && kind == Moments.CHARGES) {
            return Moments.DIPOLES;
        }
        return xi > 0 || (output == Output.FIELDS && kind == Moments.DIPOLES) ? Moments.QUADRUPOLES : kind;
    }

    /** The kernel of 1/r, or for a positive {@code xi} that of erfc(xi r)/r, which is portable and in double. */
    public static PairKernel of(boolean vector, boolean single, Moments kind, Output output, double xi) {
        Moments moments = moments(kind, output, xi);
        if (xi > 0) {
            return PairKernels.screenedEnergy(xi);
        }
        PairKernels kernels = new PairKernels(vector, single);
        return switch (moments) {
            case CHARGES ->
                switch (output) {
                    case ENERGY -> kernels.chargeEnergy();
                    case FORCES -> kernels.chargeForces();
                    default -> kernels.chargeFields();
                };
            case DIPOLES ->
                switch (output) {
                    case ENERGY -> kernels.dipoleEnergy();
                    case FORCES -> kernels.dipoleForces();
                    default -> kernels.dipoleGradient();
                };
            case QUADRUPOLES ->
                switch (output) {
                    case ENERGY -> kernels.quadrupoleEnergy();
                    case FORCES -> kernels.quadrupoleForces();
                    case POTENTIAL_GRADIENT -> kernels.quadrupoleGradient();
                    case FIELDS -> kernels.quadrupoleFields();
                };
            case DIPOLE_PAIR -> kernels.dipolePairFields();
            case DIPOLE_SET -> kernels.dipoleSetFields();
        };
    }

    /** The kernel that gives the run the potential of the sites, and with {@code gradients} its gradient too. */
    public static PairKernel forProbes(boolean vector, boolean single, boolean gradients) {
        PairKernels kernels = new PairKernels(vector, single);
        return gradients ? kernels.probeGradient() : kernels.probePotential();
    }

    /** The number of sites in a vector. */
    public abstract int lanes();

    /** Starts a tile with zero results. */
    public abstract void begin(int rows);

    /**
     * Copies sites, from row {@code from} of their columns on, to the tile: each value is shifted and then scaled. It
     * writes whole vectors, so fill a tile from its start.
     */
    public abstract void load(ScaledColumns sites, double[] shifts, int from, int row, int count);

    /** Ends a tile with {@link #lanes} further rows without moments at x = {@code faraway}, which pad a run. */
    public abstract void pad(double faraway);

    /** Copies rows to position {@code at} of the run. It writes whole vectors, so fill a run from its start. */
    public abstract void gather(int row, int at, int count);

    /**
     * Pairs row {@code first + k}, for each k below {@code sites}, with the positions of the run from {@code from + k}
     * (or 0, if that is negative) up to {@code to}, where the padding starts. Returns the energy.
     */
    public abstract double interact(int first, int sites, int from, int to);

    /** Moves results from the run back to their rows. It moves whole vectors, so empty a run from its end. */
    public abstract void scatter(int row, int at, int count);

    /** Sets {@code sums} to the sum over the rows of a result times x, y and z. */
    public abstract void moment(int result, double[] sums);

    /** Adds the scaled results of some rows to the columns, from row {@code to} on. A few more rows get zero added. */
    public abstract void unload(ScaledColumns results, int to, int row, int count);
}
