package org.ankh.kernel;

import java.util.Arrays;

/** The dense products in plain Java. */
class PortableDense extends Dense {
    @Override
    public void multiply(
            int m,
            int n,
            int k,
            double[] a,
            int aAt,
            int aRow,
            int aStep,
            double[] b,
            int bAt,
            int bRow,
            double[] c,
            int cAt,
            int cRow,
            boolean add) {
        for (int i = 0; i < m; i++) {
            int row = cAt + i * cRow;
            if (!add) {
                Arrays.fill(c, row, row + n, 0);
            }
            for (int p = 0; p < k; p++) {
                addEach(n, a[aAt + i * aRow + p * aStep], b, bAt + p * bRow, c, row);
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
    public void multiplyBatch(int m, int n, int k, double[] rows, int a, int aI, int aK, int b, int bJ, int bK, int c) {
        for (int entry = 0; entry < m * n; entry++) {
            int out = (c + entry) * BATCH_ROW;
            Arrays.fill(rows, out, out + BATCH, 0);
            for (int p = 0; p < k; p++) {
                int left = (a + entry / n * aI + p * aK) * BATCH_ROW;
                int right = (b + entry % n * bJ + p * bK) * BATCH_ROW;
                for (int site = 0; site < BATCH; site++) {
                    rows[out + site] += rows[left + site] * rows[right + site];
                }
            }
        }
    }

    @Override
    public void transform(
            CentredDft dft,
            int columns,
            double[] in,
            int inAt,
            int inRow,
            int inImaginary,
            double[] out,
            int outAt,
            int outRow,
            int outImaginary) {
        for (int j = 0; j < dft.pairs; j++) {
            for (int column = 0; column < columns; column++) {
                double cosReal = 0;
                double cosImaginary = 0;
                double sinReal = 0;
                double sinImaginary = 0;
                for (int i = 0; i < dft.folds; i++) {
                    int low = inAt + column + i * inRow;
                    int high = inAt + column + (dft.inputs - 1 - i) * inRow;
                    double cos = dft.table[2 * (j * dft.folds + i)];
                    double sin = dft.table[2 * (j * dft.folds + i) + 1];
                    cosReal += cos * (in[low] + in[high]);
                    sinReal += sin * (in[low] - in[high]);
                    cosImaginary += cos * (in[low + inImaginary] + in[high + inImaginary]);
                    sinImaginary += sin * (in[low + inImaginary] - in[high + inImaginary]);
                }
                int low = outAt + column + j * outRow;
                int high = outAt + column + (dft.outputs - 1 - j) * outRow;
                out[low] = cosReal + sinImaginary;
                out[low + outImaginary] = cosImaginary - sinReal;
                out[high] = cosReal - sinImaginary;
                out[high + outImaginary] = cosImaginary + sinReal;
            }
        }
    }

    @Override
    public double weigh(int n, double[] weights, int weightsAt, double[] values, boolean scale) {
        return weighFrom(0, n, weights, weightsAt, values, scale);
    }

    static double weighFrom(int first, int n, double[] weights, int weightsAt, double[] values, boolean scale) {
        double sum = 0;
        for (int i = first; i < n; i++) {
            double weight = weights[weightsAt + i];
            sum += weight * (values[i] * values[i] + values[n + i] * values[n + i]);
            if (scale) {
                values[i] *= weight;
                values[n + i] *= weight;
            }
        }
        return sum;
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
