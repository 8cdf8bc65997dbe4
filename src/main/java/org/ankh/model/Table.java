package org.ankh.model;

import java.util.Arrays;

/**
 * Per-site values as a structure of arrays: one {@code double[]} for each component. Storage only grows, so a table
 * that is reused allocates nothing. A column may be longer than {@link #rows()}.
 */
public final class Table {
    private double[][] data = new double[0][];
    private int columns;
    private int rows;

    /** An empty table. */
    public Table() {}

    /** A table of zeros. */
    public Table(int columns, int rows) {
        resize(columns, rows);
    }

    public int columns() {
        return columns;
    }

    public int rows() {
        return rows;
    }

    /** The backing array of a column, valid until the next {@link #resize}. */
    public double[] column(int index) {
        return data[index];
    }

    /** Changes the shape and keeps the values that both shapes hold. Other values are unspecified. */
    public void resize(int newColumns, int newRows) {
        if (newColumns > data.length) {
            int known = data.length;
            data = Arrays.copyOf(data, newColumns);
            Arrays.fill(data, known, newColumns, new double[0]);
        }
        for (int c = 0; c < newColumns; c++) {
            if (data[c].length < newRows) {
                data[c] = Arrays.copyOf(data[c], newRows + newRows / 32);
            }
        }
        columns = newColumns;
        rows = newRows;
    }

    /** Changes the shape and sets every value to zero. */
    public void reset(int newColumns, int newRows) {
        resize(newColumns, newRows);
        for (int c = 0; c < columns; c++) {
            Arrays.fill(data[c], 0, rows, 0);
        }
    }
}
