package org.ankh.kernel;

/** A square matrix whose entries shrink away from its first corner, stored as bands of rows that stop early. */
public final class Staircase {
    /** The rows in a band. */
    public static final int BAND = 8;

    /** How many columns each band keeps. */
    final int[] widths;

    /** Band after band, and within a band column after column. */
    final double[] entries;

    /**
     * Keeps of each band the columns without which its Frobenius norm would change by more than a threshold.
     *
     * @param matrix size × size, by rows
     */
    public Staircase(double[] matrix, int size, double threshold) {
        widths = new int[(size + BAND - 1) / BAND];
        int total = 0;
        for (int band = 0; band < widths.length; band++) {
            widths[band] = width(matrix, size, band, threshold);
            total += widths[band];
        }
        entries = new double[BAND * total];
        int at = 0;
        for (int band = 0; band < widths.length; band++) {
            for (int column = 0; column < widths[band]; column++, at += BAND) {
                for (int row = band * BAND; row < Math.min(size, (band + 1) * BAND); row++) {
                    entries[at + row % BAND] = matrix[row * size + column];
                }
            }
        }
    }

    /** The multiplications that one application costs. */
    public int cost() {
        return entries.length;
    }

    private static int width(double[] matrix, int size, int band, double threshold) {
        double dropped = 0;
        for (int column = size - 1; column >= 0; column--) {
            for (int row = band * BAND; row < Math.min(size, (band + 1) * BAND); row++) {
                dropped += matrix[row * size + column] * matrix[row * size + column];
            }
            if (dropped > threshold * threshold) {
                return column + 1;
            }
        }
        return 0;
    }
}
