package org.ankh.fft;

import java.util.Arrays;
import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Dense;

/**
 * Equally spaced nodes along the edge of a cell, centred in it. The Fourier operator moves the modified charges from
 * the Chebyshev nodes to these, on which the interaction depends only on the difference of two node indices.
 */
record EquispacedNodes(int order) {
    /**
     * The nodes stop short of the faces by this share of their spacing, which keeps the operator Toeplitz and takes a
     * third off the energy error of charges.
     */
    private static final double INSET = 0.12;

    /** Higher orders have nodes on the faces, as extrapolating to them would amplify rounding. */
    private static final int HIGHEST_INSET_ORDER = 8;

    /** The number of differences between two nodes, which is the length of the circulant. */
    int period() {
        return 2 * order - 1;
    }

    /** The distance between nodes, in units of the edge. */
    double spacing() {
        return 1 / (order - 1 + (order <= HIGHEST_INSET_ORDER ? 2 * INSET : 0));
    }

    /** The differences between two nodes, ascending, in units of the edge. */
    double[] steps() {
        double[] steps = new double[period()];
        Arrays.setAll(steps, i -> (i - (order - 1)) * spacing());
        return steps;
    }

    /**
     * The matrix that moves charges to these nodes, as [equispaced node][Chebyshev node]. It is a least-squares fit,
     * through the polynomials that are orthonormal on these nodes. With as many terms as nodes, the fit is Lagrange
     * interpolation.
     */
    double[][] reinterpolation(Chebyshev basis) {
        double[][] matrix = new double[order][basis.order()];
        for (int node = 0; node < order; node++) {
            double[] atNode = orthonormal(node - (order - 1) / 2.0);
            Arrays.setAll(
                    matrix[node],
                    c -> Dense.dot(atNode.length, atNode, 0, orthonormal(basis.node(c) / (2 * spacing())), 0));
        }
        return matrix;
    }

    /** The Gram polynomials at a position, in spacings from the centre. */
    private double[] orthonormal(double position) {
        double[] values = new double[Expansion.termsOn(order)];
        values[0] = 1 / Math.sqrt(order);
        for (int m = 1; m < values.length; m++) {
            values[m] = (position * values[m - 1] - (m > 1 ? recurrence(m - 1) * values[m - 2] : 0)) / recurrence(m);
        }
        return values;
    }

    private double recurrence(int m) {
        return m / 2.0 * Math.sqrt((order * order - m * m) / (4.0 * m * m - 1));
    }
}
