package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Tally;

/**
 * The virial of M2L, Σ gradient ⊗ separation over pairs of nodes, in the cells' own coordinates. A separation is the
 * offset between the cells plus the nodes' places in them, so the sum needs only each cell's potential φ, and the same
 * with every source weighted by its offset. Two offset components suffice, as the virial is symmetric and its trace is
 * minus the energy. An instance serves one thread.
 */
final class M2lVirial {
    private final Dense dense;
    private final int cube;
    private final int patterns;
    private final double[][] coordinates = new double[2][];

    /** The gradient of each pattern's potential, as [axis][pattern][node]. */
    private final double[][] gradients;

    /** Σ over cells of a local expansion ⊗ the modified charges, as [pattern][node]. */
    private final double[] plain;

    private final double[] weighted;
    private final double[] products;

    /** Takes only the first {@code patterns} of the local expansions. */
    M2lVirial(Chebyshev nodes, MultipoleBasis basis, int patterns, Dense dense) {
        this.dense = dense;
        this.patterns = patterns;
        int order = nodes.order();
        cube = nodes.cube();
        for (int axis = 0; axis < 2; axis++) {
            int stride = axis == 0 ? order * order : order;
            coordinates[axis] = new double[cube];
            Arrays.setAll(coordinates[axis], node -> nodes.node(node / stride % order));
        }
        double[] derivative = nodes.atNodes(1, 0, 1);
        gradients = new double[3][patterns * cube];
        for (int axis = 0, stride = order * order; axis < 3; axis++, stride /= order) {
            for (int at = 0; at < patterns * cube; at++) {
                int along = at % cube / stride % order;
                for (int k = 0; k < order; k++) {
                    gradients[axis][at] +=
                            derivative[along * order + k] * basis.share(at / cube, at % cube + (k - along) * stride);
                }
            }
        }
        plain = new double[patterns * cube];
        weighted = new double[patterns * cube];
        products = new double[cube];
    }

    /**
     * Adds some consecutive cells to the first two columns of a tally.
     *
     * @param locals their compressed local expansions, {@code stride} apart: plain, and then minus those weighted by
     *     the offsets along x and y
     */
    void add(int cells, double[] charges, int at, double[][] locals, int stride, Tally tally) {
        dense.multiplyTransposed(patterns, cube, cells, locals[0], 0, stride, charges, at, plain, 0);
        for (int b = 0; b < 2; b++) {
            dense.multiplyTransposed(patterns, cube, cells, locals[b + 1], 0, stride, charges, at, weighted, 0);
            for (int row = 0; row < patterns * cube; row += cube) {
                dense.addProducts(cube, 1, coordinates[b], 0, plain, row, weighted, row);
            }
            for (int a = 0; a < 3; a++) {
                Arrays.fill(products, 0);
                for (int row = 0; row < patterns * cube; row += cube) {
                    dense.addProducts(cube, 1, gradients[a], row, weighted, row, products, 0);
                }
                double sum = 0;
                for (double product : products) {
                    sum += product;
                }
                tally.addVirial(a, b, sum);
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
