package org.ankh.kernel;

/**
 * A matrix within a {@link RealArray}, stored by rows, as an operand of {@link #setProduct}. The FMM's M2M, L2L and
 * compression are such products.
 *
 * @param at the index of its first entry
 * @param stride the distance from one row to the next
 */
public record Matrix(RealArray array, int at, int stride) {
    /** A product writes its rows this many at a time. */
    public static final int TILE_ROWS = 4;

    /** A matrix of zeros with room for whole tiles, which can be any operand of a product. */
    public static Matrix zeros(Arithmetic arithmetic, int rows, int columns) {
        int tile = 2 * arithmetic.lanes();
        int stride = (columns + tile - 1) / tile * tile;
        return new Matrix(arithmetic.array(wholeTiles(rows) * stride), 0, stride);
    }

    /** The same, filled from values that are stored by rows without gaps. */
    public static Matrix of(Arithmetic arithmetic, double[] values, int columns) {
        Matrix matrix = zeros(arithmetic, values.length / columns, columns);
        for (int row = 0; row < values.length / columns; row++) {
            matrix.array.load(row * matrix.stride, columns, values, row * columns);
        }
        return matrix;
    }

    /** A number of rows, rounded up to whole tiles. */
    public static int wholeTiles(int rows) {
        return (rows + TILE_ROWS - 1) / TILE_ROWS * TILE_ROWS;
    }

    /** The part of this matrix from a row and a column on. */
    public Matrix from(int row, int column) {
        return new Matrix(array, at + row * stride + column, stride);
    }

    public double get(int row, int column) {
        return array.get(at + row * stride + column);
    }

    public void set(int row, int column, double value) {
        array.set(at + row * stride + column, value);
    }

    /**
     * Sets this m × n matrix to A B, for an m × k matrix A and a k × n matrix B, with k at least 1. Each entry is a sum
     * in the order of its terms, so the vector width changes no bit.
     *
     * <p>The product works on tiles of four rows and two vectors, so the arrays need room for m and n rounded up to
     * those. What it writes beyond a row's end is meaningless, but never spoils a later row of the result.
     */
    public void setProduct(int m, int n, int k, Matrix a, Matrix b) {
        array.multiply(m, n, k, a, b, at, stride);
    }
}
