package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.Tensors;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Tally;

/**
 * The virial of M2L, Σ gradient ⊗ separation over pairs of nodes, in the cells' own coordinates. A separation is the
 * offset between the cells plus the nodes' places in them, so the sum needs only each cell's potential φ, and the same
 * with every source weighted by its offset. Two offset components suffice, as the virial is symmetric and its trace is
 * minus the energy. An instance serves one thread.
 */
final class TranslationVirial {
    private final Dense dense;
    private final int order;
    private final int cube;
    private final double[] derivative;
    private final double[] derivativeTransposed;
    private final double[][] coordinates = new double[2][];
    private final double[] gradients;

    TranslationVirial(Chebyshev basis, Dense dense) {
        this.dense = dense;
        order = basis.order();
        cube = basis.cube();
        derivative = basis.atNodes(1, 0, 1);
        derivativeTransposed = Tensors.transposed(derivative, order);
        for (int axis = 0; axis < 2; axis++) {
            int stride = axis == 0 ? order * order : order;
            coordinates[axis] = new double[cube];
            Arrays.setAll(coordinates[axis], node -> basis.node(node / stride % order));
        }
        gradients = new double[3 * cube];
    }

    /**
     * Adds one cell to the first two columns of a tally.
     *
     * @param at where the cell's charges and potential start
     * @param weighted for x and y, minus the offset-weighted potential, starting at {@code weightedAt}; overwritten
     */
    void add(double[] charges, double[] locals, int at, double[][] weighted, int weightedAt, Tally tally) {
        // Charges whose product with a potential gives the gradient of the cell's energy along each axis.
        int plane = order * order;
        dense.multiply(order, plane, order, derivativeTransposed, 0, charges, at, gradients, 0);
        for (int i = 0; i < cube; i += plane) {
            dense.multiply(order, order, order, derivativeTransposed, 0, charges, at + i, gradients, cube + i);
        }
        dense.multiply(plane, order, order, charges, at, derivative, 0, gradients, 2 * cube);
        double twiceEnergy = Dense.dot(cube, charges, at, locals, at);
        for (int b = 0; b < 2; b++) {
            dense.addProducts(cube, 1, coordinates[b], 0, locals, at, weighted[b], weightedAt);
            for (int a = 0; a < 3; a++) {
                // u ∂φ = ∂(u φ) − φ
                tally.addVirial(
                        a,
                        b,
                        Dense.dot(cube, gradients, a * cube, weighted[b], weightedAt) - (a == b ? twiceEnergy : 0));
            }
        }
    }

    /** Completes a tally that {@link #add} filled, and adds its virial in Cartesian coordinates to another. */
    static void finish(Tally cellwise, Lattice edges, Tally tally) {
        cellwise.addVirial(2, 2, -cellwise.energy() - cellwise.virial(0, 0) - cellwise.virial(1, 1));
        // The virial times the metric is symmetric.
        for (int a = 0; a < 2; a++) {
            double missing = 0;
            for (int c = 0; c < 3; c++) {
                missing += cellwise.virial(2, c) * edges.metric(c, a) - cellwise.virial(a, c) * edges.metric(c, 2);
            }
            cellwise.addVirial(a, 2, missing / edges.metric(2, 2));
        }
        for (int term = 0; term < 81; term++) {
            int i = term / 27;
            int j = term / 9 % 3;
            int a = term / 3 % 3;
            int b = term % 3;
            tally.addVirial(a, b, edges.dual(i, a) * cellwise.virial(i, j) * edges.vector(j, b));
        }
    }
}
