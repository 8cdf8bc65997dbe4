package org.ankh.kernel;

import org.ankh.model.Table;

/**
 * Small dense matrix products in double precision, chiefly for building the far field's operators. An instance serves
 * one thread.
 *
 * <p>Operands are arrays with a start index and strides. Each result is a sum in the order of its terms, whatever else
 * is computed in the same call, so neither batching nor the vector width changes a bit.
 */
public abstract class Dense {
    private double[] transposed = new double[0];

    Dense() {}

    public static Dense create(boolean vector) {
        return vector && Vectors.available() ? VectorDense.create() : new PortableDense();
    }

    /** C = A B for an m × k matrix A and a k × n matrix B. Rows lie {@code aRow}, n and {@code cRow} apart. */
    public abstract void multiply(
            int m, int n, int k, double[] a, int aAt, int aRow, double[] b, int bAt, double[] c, int cAt, int cRow);

    /** C = A B for matrices stored by rows without gaps. */
    public final void multiply(int m, int n, int k, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt) {
        multiply(m, n, k, a, aAt, k, b, bAt, c, cAt, n);
    }

    /** C = A B for a matrix A that is stored by columns, {@code aColumn} apart. */
    public final void multiplyTransposed(
            int m, int n, int k, double[] a, int aAt, int aColumn, double[] b, int bAt, double[] c, int cAt) {
        transposed = transposed.length < m * k ? new double[m * k] : transposed;
        for (int p = 0; p < k; p++) {
            for (int i = 0; i < m; i++) {
                transposed[i * k + p] = a[aAt + i + p * aColumn];
            }
        }
        multiply(m, n, k, transposed, 0, b, bAt, c, cAt);
    }

    /** The Walsh–Hadamard transform, in place, of a power of two of rows with n columns. */
    public final void hadamard(int rows, int n, double[] values, int at, int row) {
        for (int bit = 1; bit < rows; bit *= 2) {
            for (int i = 0; i < rows; i++) {
                if ((i & bit) == 0) {
                    butterfly(n, values, at + i * row, at + (i + bit) * row);
                }
            }
        }
    }

    /** Replaces two ranges of n values with their sum and their difference. */
    abstract void butterfly(int n, double[] values, int first, int second);

    /** y += factor × x. */
    public abstract void addScaled(int n, double factor, double[] x, int xAt, double[] y, int yAt);

    /** z += factor × x × y, element by element. */
    public abstract void addProducts(
            int n, double factor, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt);

    /** The scalar product of two ranges of n values. */
    public static double dot(int n, double[] x, int xAt, double[] y, int yAt) {
        double even = 0;
        double odd = n % 2 == 0 ? 0 : x[xAt + n - 1] * y[yAt + n - 1];
        for (int i = 0; i < n - 1; i += 2) {
            even += x[xAt + i] * y[yAt + i];
            odd += x[xAt + i + 1] * y[yAt + i + 1];
        }
        return even + odd;
    }

    /** The sum of the squares in the first three columns of a table. */
    public static double squaredNorm(Table vectors) {
        double sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            sum += dot(vectors.rows(), vectors.column(axis), 0, vectors.column(axis), 0);
        }
        return sum;
    }
}
