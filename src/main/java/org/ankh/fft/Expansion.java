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
 * @param arithmetic the precision of the modified charges, the potentials and all steps between them but M2L
 * @param reused whether the operator will serve many passes, so that its spectrum is worth keeping
 */
public record Expansion(Chebyshev basis, int equispaced, int virial, Arithmetic arithmetic, boolean reused) {
    /** Interpolation on more equispaced nodes than this amplifies rounding by more than it gains. */
    private static final int HIGHEST_INTERPOLATION = 9;

    /** The distance from one cell's nodes to the next, in the arrays of modified charges and of potentials. */
    public int stride() {
        return basis.stride(arithmetic);
    }

    /** The even number of a cell's values that go into a message. The padding depends on the processor, and stays. */
    public int travelling() {
        return (basis.cube() + 1) & -2;
    }

    /** The number of doubles that carry those values. */
    public int packed() {
        return arithmetic.array(0).packed(travelling());
    }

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
