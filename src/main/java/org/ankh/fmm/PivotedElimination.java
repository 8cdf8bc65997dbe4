package org.ankh.fmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.kernel.Dense;

/**
 * Eliminations with pivoting that stop at a matrix's numerical rank, for {@link MultipoleBasis}. At high orders that
 * rank is a small part of the matrix's size, and the SVD and the M2L matrices then need only work of that size.
 */
final class PivotedElimination {
    private PivotedElimination() {}

    /**
     * Pivoted Gram–Schmidt: orthonormal vectors that span every column of a matrix to within a threshold. The matrix is
     * stored by rows, and is overwritten.
     */
    static List<double[]> range(double[] matrix, int columns, double threshold, Dense dense) {
        int rows = matrix.length / columns;
        List<double[]> vectors = new ArrayList<>();
        double[] norms = new double[columns];
        double[] shares = new double[columns];
        while (true) {
            double[] last = vectors.isEmpty() ? new double[rows] : vectors.get(vectors.size() - 1);
            Arrays.fill(norms, 0);
            for (int row = 0; row < rows; row++) {
                dense.addScaled(columns, -last[row], shares, 0, matrix, row * columns);
                dense.addProducts(columns, 1, matrix, row * columns, matrix, row * columns, norms, 0);
            }
            int pivot = largest(norms);
            if (norms[pivot] <= threshold * threshold || vectors.size() == Math.min(rows, columns)) {
                return vectors;
            }
            double[] vector = new double[rows];
            Arrays.setAll(vector, row -> matrix[row * columns + pivot]);
            vectors.add(orthonormalised(vector, vectors, dense));
            Arrays.fill(shares, 0);
            for (int row = 0; row < rows; row++) {
                dense.addScaled(columns, vector[row], matrix, row * columns, shares, 0);
            }
        }
    }

    /** A residual has lost most of its digits, so it is orthogonalised again. */
    private static double[] orthonormalised(double[] vector, List<double[]> earlier, Dense dense) {
        for (double[] other : earlier) {
            dense.addScaled(vector.length, -Dense.dot(vector.length, vector, 0, other, 0), other, 0, vector, 0);
        }
        double norm = Math.sqrt(Dense.dot(vector.length, vector, 0, vector, 0));
        Arrays.setAll(vector, i -> vector[i] / norm);
        return vector;
    }

    /**
     * Gaussian elimination with pivoting: as many indices as there are vectors, such that any combination of the
     * vectors is well determined by its entries at those indices.
     */
    static int[] skeleton(List<double[]> vectors, Dense dense) {
        int[] pivots = new int[vectors.size()];
        List<double[]> residuals = new ArrayList<>();
        for (double[] vector : vectors) {
            double[] residual = vector.clone();
            for (int i = 0; i < residuals.size(); i++) {
                double[] earlier = residuals.get(i);
                dense.addScaled(residual.length, -residual[pivots[i]] / earlier[pivots[i]], earlier, 0, residual, 0);
            }
            pivots[residuals.size()] = largest(residual);
            residuals.add(residual);
        }
        return pivots;
    }

    private static int largest(double[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = Math.abs(values[i]) > Math.abs(values[best]) ? i : best;
        }
        return best;
    }
}
