package org.ankh.plan;

/**
 * How closely the far field is approximated.
 *
 * @param chebyshev nodes along an edge for the modified charges and M2L
 * @param equispaced nodes along an edge for the Fourier operator
 * @param virial the same for its virial
 * @param compression the relative size below which parts of the M2L operators are dropped
 */
public record Orders(int chebyshev, int equispaced, int virial, double compression) {
    /** Beyond this, equispaced nodes amplify rounding by more than they gain. */
    static final int HIGHEST = 14;

    /** One order can leave a symmetric crystal's error unchanged, but two cannot. */
    static final int CHECK_STEP = 2;

    /** Orders whose errors are so much smaller that the difference measures those of these. */
    public Orders sharper() {
        return new Orders(chebyshev + CHECK_STEP, equispaced + CHECK_STEP, virial + CHECK_STEP, compression / 16);
    }
}
