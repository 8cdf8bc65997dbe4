package org.ankh.kernel;

import java.util.Arrays;

/** The {@link Dense} products in plain Java, for a JVM that cannot run the vector kernels. */
class PortableDense extends Dense {
    @Override
    public void multiply(
            int m, int n, int k, double[] a, int aAt, int aRow, double[] b, int bAt, double[] c, int cAt, int cRow) {
        for (int i = 0; i < m; i++) {
            int row = cAt + i * cRow;
            Arrays.fill(c, row, row + n, 0);
            for (int p = 0; p < k; p++) {
                addEach(n, a[aAt + i * aRow + p], b, bAt + p * n, c, row);
            }
        }
    }

    @Override
    void butterfly(int n, double[] values, int first, int second) {
        for (int i = 0; i < n; i++) {
            double other = values[second + i];
            values[second + i] = values[first + i] - other;
            values[first + i] += other;
        }
    }

    @Override
    public void addScaled(int n, double factor, double[] x, int xAt, double[] y, int yAt) {
        addEach(n, factor, x, xAt, y, yAt);
    }

    @Override
    public void addProducts(int n, double factor, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt) {
        for (int i = 0; i < n; i++) {
            z[zAt + i] += factor * x[xAt + i] * y[yAt + i];
        }
    }

    static void addEach(int n, double factor, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < n; i++) {
            y[yAt + i] += factor * x[xAt + i];
        }
    }
}
