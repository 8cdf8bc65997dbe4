package org.ankh.kernel;

import java.util.Arrays;

/**
 * One M2L operator, as {@link M2lKernel} applies it. Its entries shrink away from the first row and column, so it is
 * stored as bands of rows, each of which stops at the last column that matters.
 */
public final class StaircaseMatrix {
    /** The number of rows in a band. */
    final int band;

    /** How many columns each band keeps. */
    final int[] widths;

    /** Band after band, and within a band column after column. */
    final InterpolatedArray entries;

    private final Arithmetic arithmetic;

    /** Each band of the square matrix drops its last columns, as long as their Frobenius norm is under a threshold. */
    public StaircaseMatrix(double[] matrix, int size, double threshold, Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        band = arithmetic.band();
        widths = new int[(size + band - 1) / band];
        Arrays.setAll(widths, i -> width(matrix, size, i * band, Math.min(size, (i + 1) * band), threshold));
        entries = new InterpolatedArray(arithmetic, packed(matrix, size));
    }

    /** Adds the operator for the next sample shape of the cell. It keeps the same bands and columns. */
    public void addSample(double[] matrix, int size) {
        entries.addSample(packed(matrix, size));
    }

    /** Sets the operator for a shape of the cell, from the weights of the samples. */
    public void interpolate(double[] weights) {
        entries.interpolate(weights, 0, entries.length());
    }

    /** The number of columns that any band reads. */
    public int columns() {
        return Arrays.stream(widths).max().orElse(0);
    }

    /** The memory that the operator for one shape takes. */
    public long bytes() {
        return entries.bytes();
    }

    private RealArray packed(double[] matrix, int size) {
        RealArray packed = arithmetic.array(band * Arrays.stream(widths).sum());
        for (int i = 0, at = 0; i < widths.length; at += band * widths[i++]) {
            for (int row = i * band; row < Math.min(size, (i + 1) * band); row++) {
                for (int column = 0; column < Math.min(size, widths[i]); column++) {
                    packed.set(at + column * band + row - i * band, matrix[row * size + column]);
                }
            }
        }
        return packed;
    }

    private static int width(double[] matrix, int size, int fromRow, int toRow, double threshold) {
        double dropped = 0;
        for (int column = size - 1; column >= 0; column--) {
            for (int row = fromRow; row < toRow; row++) {
                dropped += matrix[row * size + column] * matrix[row * size + column];
            }
            if (dropped > threshold * threshold) {
                return column + 1;
            }
        }
        return 0;
    }
}
