package org.ankh.fft;

import java.util.Arrays;
import org.ankh.interpolation.Chebyshev;

/** Equally spaced nodes along the edge of a cell, centred in it. */
record Equispaced(int order) {
    /**
     * The nodes stop short of the faces by this many node shares of the edge. Any spacing keeps the operator Toeplitz,
     * and this one has a smaller mean error than nodes on the faces.
     */
    private static final double INSET = Double.parseDouble(System.getProperty("inset", "0.25"));

    /** The number of differences between two nodes, which is the length of the circulant. */
    int period() {
        return 2 * order - 1;
    }

    /** The distance between nodes, in units of the edge. */
    double spacing() {
        return 1 / (order - 1 + 2 * INSET);
    }

    /** The differences between two nodes, ascending, in units of the edge. */
    double[] steps() {
        double[] steps = new double[period()];
        Arrays.setAll(steps, i -> (i - (order - 1)) * spacing());
        return steps;
    }

    /** The Lagrange polynomial of each node at each Chebyshev node, which moves charges from those to these. */
    double[][] reinterpolation(Chebyshev basis) {
        double[][] matrix = new double[order][basis.order()];
        for (int c = 0; c < basis.order(); c++) {
            double position = basis.node(c) / (2 * spacing()) + (order - 1) / 2.0;
            for (int node = 0; node < order; node++) {
                matrix[node][c] = 1;
                for (int other = 0; other < order; other++) {
                    matrix[node][c] *= other == node ? 1 : (position - other) / (node - other);
                }
            }
        }
        return matrix;
    }
}
