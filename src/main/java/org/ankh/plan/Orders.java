package org.ankh.plan;

import org.ankh.fft.Expansion;

/**
 * How closely the far field is approximated: the numbers of interpolation nodes, and the compression of M2L.
 *
 * @param chebyshev nodes along an edge for the modified charges and M2L
 * @param equispaced nodes along an edge for the Fourier operator
 * @param virial the same for its virial
 * @param compression the relative size below which parts of the M2L operators are dropped
 */
public record Orders(int chebyshev, int equispaced, int virial, double compression) {
    /** At this order the interpolation error has sunk to that of rounding. */
    static final int HIGHEST = 15;

    /** One order can leave a symmetric crystal's error unchanged, but two cannot. */
    static final int CHECK_STEP = 2;

    /**
     * Orders with so much smaller errors that the difference between the two results measures the errors of these
     * orders.
     */
    public Orders sharper() {
        return new Orders(chebyshev + CHECK_STEP, sharper(equispaced), sharper(virial), compression / 50);
    }

    /** Orders with fewer nodes, and a compression that is coarser by a little less than their interpolation is. */
    Orders lowered(int order) {
        int nodes = Expansion.nodesFor(order);
        double coarser = Math.min(5e-3, compression * Math.pow(4, chebyshev - order));
        return new Orders(order, nodes, Math.min(virial, nodes), coarser);
    }

    private static int sharper(int nodes) {
        return Expansion.nodesFor(Expansion.termsOn(nodes) + CHECK_STEP);
    }
}
