package org.ankh.fft;

import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Arithmetic;

/**
 * The interpolation orders and the arithmetic of a far field, which the engine takes from the plan and passes to every
 * operator.
 *
 * @param basis the Chebyshev nodes of the modified charges
 * @param equispaced the number of nodes along an edge for the Fourier operator
 * @param virial the number of nodes along an edge for the operator's derivative by strain
 * @param arithmetic the precision of P2M, the Fourier operator and L2P
 * @param reused whether the operator will serve many passes, so that its spectrum is worth keeping
 */
public record Expansion(Chebyshev basis, int equispaced, int virial, Arithmetic arithmetic, boolean reused) {
    /** Interpolation on more equispaced nodes than this amplifies rounding by more than it gains. */
    private static final int HIGHEST_INTERPOLATION = 9;

    /** Whether to use the vector kernels. */
    public boolean vector() {
        return arithmetic.vector();
    }

    /**
     * How many terms of a polynomial are fitted to some equispaced nodes. Up to nine nodes, each node gives a term;
     * beyond that, every second node does.
     */
    public static int termsOn(int nodes) {
        return Math.min(nodes, (nodes + HIGHEST_INTERPOLATION) / 2);
    }

    /** The fewest equispaced nodes that carry this many terms. */
    public static int nodesFor(int terms) {
        return Math.max(terms, 2 * terms - HIGHEST_INTERPOLATION);
    }
}
