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

    /** The backing arrays by column, of which there may be more than {@link #columns()}. Valid like {@link #column}. */
    public double[][] arrays() {
        return data;
    }

    /** Some of the columns, sharing their storage until either table is resized. */
    public Table view(int first, int count) {
        Table view = new Table();
        view.data = Arrays.copyOfRange(data, first, first + count);
        view.columns = count;
        view.rows = rows;
        return view;
    }

    /** Becomes the first columns of some rows of another table, and returns itself. */
    public Table gather(Table source, int width, int[] chosen) {
        resize(width, chosen.length);
        for (int c = 0; c < width; c++) {
            double[] from = source.data[c];
            double[] to = data[c];
            for (int row = 0; row < chosen.length; row++) {
                to[row] = from[chosen[row]];
            }
        }
        return this;
    }

    /** The reverse of {@link #gather}: overwrites a table of {@code count} rows, with zeros in those not chosen. */
    public void scatter(Table target, int count, int[] chosen) {
        target.reset(columns, count);
        for (int c = 0; c < columns; c++) {
            double[] from = data[c];
            double[] to = target.data[c];
            for (int row = 0; row < chosen.length; row++) {
                to[chosen[row]] = from[row];
            }
        }
    }

    /** A multiple of some columns, row after row, in the array given if it fits. Columns that it lacks are zero. */
    public double[] interleave(int first, int width, double factor, double[] reusable) {
        double[] values = reusable.length == width * rows ? reusable : new double[width * rows];
        if (first >= columns) {
            Arrays.fill(values, 0);
            return values;
        }
        for (int c = 0; c < width; c++) {
            double[] column = data[first + c];
            for (int row = 0; row < rows; row++) {
                values[row * width + c] = factor * column[row];
            }
        }
        return values;
    }

    /** The reverse of {@link #interleave}, for as many rows as there are values. */
    public void spread(double[] values, int first, int width) {
        for (int c = 0; c < width; c++) {
            double[] column = data[first + c];
            for (int row = 0; row < values.length / width; row++) {
                column[row] = values[row * width + c];
            }
        }
    }
}
