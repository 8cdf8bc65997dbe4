package org.ankh.kernel;

/**
 * Columns of per-site values that a {@link PairKernel} loads or adds results to. Each column has a factor that converts
 * between its units and the kernel's.
 */
public final class ScaledColumns {
    /** The most columns: a position, and the moments up to the quadrupole. */
    public static final int MOST = 13;

    final double[][] columns = new double[MOST][];
    final double[] scales = new double[MOST];

    /** A length that every column has, which vectors must not pass. */
    int rows;

    private int size;

    public void clear() {
        size = 0;
    }

    public void add(double[] column, double scale) {
        rows = size == 0 ? column.length : Math.min(rows, column.length);
        columns[size] = column;
        scales[size++] = scale;
    }
}
