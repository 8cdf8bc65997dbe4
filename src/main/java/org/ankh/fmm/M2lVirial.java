package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.fft.Expansion;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.kernel.Matrix;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Tally;

/**
 * The virial of {@link M2l}: Σ gradient ⊗ separation over pairs of nodes, in the cells' own coordinates. An instance
 * serves one thread.
 *
 * <p>A separation is the offset between the two cells plus the nodes' places in them. So the sum needs only each cell's
 * potential, and the potential with every source weighted by its offset. The offsets along x and y suffice, because the
 * virial is symmetric and its trace is minus the energy.
 */
final class M2lVirial {
    /** The most cells in one call of {@link #add}. */
    private static final int CELLS = 8 * M2lKernel.ROWS;

    private final Dense dense;
    private final int order;
    private final int cube;
    private final int stride;
    private final int patterns;

    /** The x and the y coordinate of each node. */
    private final double[][] coordinates = new double[2][];

    /** The derivative of a polynomial at each node from its values at the nodes, along one axis. */
    private final double[] derivative;

    /** The gradient of each pattern's potential, as [axis][pattern][node]. */
    private final double[][] gradients;

    /** The cells' local expansions, as patterns × cells, and their product with the charges, as patterns × nodes. */
    private final Matrix expansions;

    private final Matrix product;

    /** That product for the plain local expansions, and for the weighted ones. */
    private final double[] plain;

    private final double[] weighted;
    private final double[] products;

    /** Takes only the first {@code patterns} of the local expansions. {@link #setPatterns} must follow. */
    M2lVirial(Expansion expansion, int patterns) {
        this.patterns = patterns;
        dense = Dense.create(expansion.vector());
        Chebyshev nodes = expansion.basis();
        order = nodes.order();
        cube = nodes.cube();
        stride = expansion.stride();
        for (int axis = 0; axis < 2; axis++) {
            int step = axis == 0 ? order * order : order;
            coordinates[axis] = new double[cube];
            Arrays.setAll(coordinates[axis], node -> nodes.node(node / step % order));
        }
        derivative = nodes.atNodes(1, 0, 1);
        gradients = new double[3][patterns * cube];
        expansions = Matrix.zeros(expansion.arithmetic(), patterns, CELLS);
        product = Matrix.zeros(expansion.arithmetic(), patterns, cube);
        plain = new double[patterns * cube];
        weighted = new double[patterns * cube];
        products = new double[cube];
    }

    /** Takes the patterns' {@linkplain MultipoleBasis#potentials potentials} for the present shape of the cell. */
    void setPatterns(double[] potentials) {
        int plane = order * order;
        for (int at = 0; at < patterns * cube; at += cube) {
            dense.multiply(order, plane, order, derivative, 0, potentials, at, gradients[0], at);
        }
        for (int at = 0; at < patterns * cube; at += plane) {
            dense.multiply(order, order, order, derivative, 0, potentials, at, gradients[1], at);
        }
        double[] transposed = TensorProduct.transposed(derivative, order);
        dense.multiply(patterns * plane, order, order, potentials, 0, transposed, 0, gradients[2], 0);
    }

    /**
     * Adds the cells in a range of slots to the first two columns of a tally.
     *
     * @param locals the cells' compressed local expansions, {@code apart} apart: the plain ones, and then minus those
     *     weighted by the offsets along x and y
     */
    void add(int fromSlot, int toSlot, RealArray charges, double[][] locals, int apart, Tally tally) {
        Matrix own = new Matrix(charges, fromSlot * stride, stride);
        sumOverCells(toSlot - fromSlot, locals[0], apart, own, plain);
        for (int b = 0; b < 2; b++) {
            sumOverCells(toSlot - fromSlot, locals[b + 1], apart, own, weighted);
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

    /** Writes Σ over the cells of local expansion ⊗ modified charges, as [pattern][node]. */
    private void sumOverCells(int cells, double[] locals, int apart, Matrix charges, double[] sums) {
        for (int cell = 0; cell < cells; cell++) {
            for (int p = 0; p < patterns; p++) {
                expansions.set(p, cell, locals[cell * apart + p]);
            }
        }
        product.setProduct(patterns, cube, cells, expansions, charges);
        Arrays.fill(sums, 0);
        for (int p = 0; p < patterns; p++) {
            product.array().addTo(p * product.stride(), cube, sums, p * cube);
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
