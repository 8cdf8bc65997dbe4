package org.ankh.kernel;

import java.util.Arrays;

/** A square matrix whose entries shrink away from its first corner, stored as bands of rows that stop early. */
public final class StaircaseMatrix {
    /** The rows in a band. */
    final int band;

    /** How many columns each band keeps. */
    final int[] widths;

    /** Band after band, and within a band column after column. */
    final RealArray entries;

    /** Keeps of each band the columns without which its Frobenius norm would change by more than a threshold. */
    public StaircaseMatrix(double[] matrix, int size, double threshold, Arithmetic arithmetic) {
        band = arithmetic.band();
        widths = new int[(size + band - 1) / band];
        Arrays.setAll(widths, i -> width(matrix, size, i * band, Math.min(size, (i + 1) * band), threshold));
        entries = arithmetic.array(band * Arrays.stream(widths).sum());
        for (int i = 0, at = 0; i < widths.length; at += band * widths[i++]) {
            for (int row = i * band; row < Math.min(size, (i + 1) * band); row++) {
                for (int column = 0; column < widths[i]; column++) {
                    entries.set(at + column * band + row % band, matrix[row * size + column]);
                }
            }
        }
    }

    /** The number of columns that any band reads. */
    public int columns() {
        return Arrays.stream(widths).max().orElse(0);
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
