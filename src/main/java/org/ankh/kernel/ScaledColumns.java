package org.ankh.kernel;

/** Columns of per-site values, each with the factor that applies between it and a {@link PairKernel}'s tile. */
public final class ScaledColumns {
    /** A position and the moments up to the quadrupole. */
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
