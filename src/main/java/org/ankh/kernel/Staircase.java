package org.ankh.kernel;

import java.util.Arrays;

/** A square matrix whose entries shrink away from its first corner, stored as bands of rows that stop early. */
public final class Staircase {
    /** Where the floats start. It aligns vectors of up to 512 bits whenever the array object itself is aligned. */
    static final int ORIGIN = -PairKernel.ARRAY_HEADER / Float.BYTES & 15;

    /** How many columns each band keeps. */
    final int[] widths;

    /** Band after band, and within a band column after column. Only the array of the chosen precision is filled. */
    final double[] doubles;

    final float[] floats;

    /** Keeps of each band the columns without which its Frobenius norm would change by more than a threshold. */
    Staircase(double[] matrix, int size, int band, double threshold, boolean single) {
        widths = new int[(size + band - 1) / band];
        int total = 0;
        for (int i = 0; i < widths.length; i++) {
            widths[i] = width(matrix, size, i * band, Math.min(size, (i + 1) * band), threshold);
            total += widths[i];
        }
        double[] entries = new double[band * total];
        for (int i = 0, at = 0; i < widths.length; at += band * widths[i++]) {
            for (int row = i * band; row < Math.min(size, (i + 1) * band); row++) {
                for (int column = 0; column < widths[i]; column++) {
                    entries[at + column * band + row % band] = matrix[row * size + column];
                }
            }
        }
        doubles = single ? new double[0] : entries;
        floats = new float[single ? ORIGIN + entries.length : 0];
        for (int i = 0; single && i < entries.length; i++) {
            floats[ORIGIN + i] = (float) entries[i];
        }
    }

    /** The number of columns that any band reads. */
    public int columns() {
        return Arrays.stream(widths).max().orElse(0);
    }

    static void narrow(double[] values, float[] narrowed, int from, int to) {
        for (int i = from; i < to; i++) {
            narrowed[i] = (float) values[i];
        }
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
