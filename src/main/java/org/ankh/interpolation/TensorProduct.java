package org.ankh.interpolation;

import org.ankh.kernel.Dense;

/**
 * Applies one matrix along each axis of a cube of values. The far field's set-up changes between nodes, polynomial
 * degrees and frequencies with it. An instance serves one thread.
 */
public final class TensorProduct {
    private final Dense dense;
    private double[] first = new double[0];
    private double[] second = new double[0];

    public TensorProduct(Dense dense) {
        this.dense = dense;
    }

    /** out[a][b][c] = Σ in[i][j][k] x[i][a] y[j][b] z[k][c], for matrices stored by rows with {@code to} columns. */
    public void transform(double[] in, int inAt, double[] x, double[] y, double[] z, int to, double[] out, int outAt) {
        int ny = y.length / to;
        int nz = z.length / to;
        int room = Math.max(ny, to) * nz * to;
        if (first.length < room) {
            first = new double[room];
            second = new double[room];
        }
        rotate(in, inAt, ny * nz, x, to, first, 0);
        rotate(first, 0, nz * to, y, to, second, 0);
        rotate(second, 0, to * to, z, to, out, outAt);
    }

    /** Transforms the slowest axis and makes it the fastest. */
    private void rotate(double[] in, int inAt, int others, double[] matrix, int to, double[] out, int outAt) {
        dense.multiplyTransposed(others, to, matrix.length / to, in, inAt, others, matrix, 0, out, outAt);
    }

    /** The transpose of a matrix stored by rows. */
    public static double[] transposed(double[] matrix, int columns) {
        int rows = matrix.length / columns;
        double[] result = new double[matrix.length];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result[j * rows + i] = matrix[i * columns + j];
            }
        }
        return result;
    }
}
