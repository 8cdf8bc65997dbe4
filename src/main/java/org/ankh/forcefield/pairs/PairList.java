package org.ankh.forcefield.pairs;

import java.util.Arrays;
import org.ankh.kernel.ListKernel;
import org.ankh.model.Moments;
import org.ankh.model.Tally;

/**
 * The chosen pairs of one stretch of home atoms, with columns of values that start with the separation. A pair inside
 * the stretch is listed once. Any other is listed on both of its sides, so that no loop writes outside its stretch.
 */
public final class PairList {
    private static final int SUMS = 7;

    private final int from;
    private final int to;
    private final int[] starts;

    /** The column whose storage each column uses. */
    private final int[] storage;

    private final double[][] columns;
    private final double[] sums = new double[SUMS];
    private int[] partners = new int[0];
    private int size;

    /** {@code storage} gives each column its own number, or that of an earlier one that always equals it. */
    public PairList(int from, int to, int... storage) {
        this.from = from;
        this.to = to;
        this.storage = storage;
        starts = new int[to - from + 1];
        columns = new double[storage.length][0];
    }

    /** Whether a row lists its pair with another. */
    public boolean lists(int row, int partner) {
        return partner >= row || partner < from;
    }

    public void clear() {
        size = 0;
    }

    public int size() {
        return size;
    }

    /** Appends a pair to the current row, and returns its place in the columns. */
    public int add(int partner, double x, double y, double z) {
        if (size == partners.length) {
            partners = Arrays.copyOf(partners, size + size / 8 + to - from);
            for (int c = 0; c < columns.length; c++) {
                columns[c] = storage[c] == c ? Arrays.copyOf(columns[c], partners.length) : columns[storage[c]];
            }
        }
        partners[size] = partner;
        columns[0][size] = x;
        columns[1][size] = y;
        columns[2][size] = z;
        return size++;
    }

    public void finishRow(int row) {
        starts[row - from + 1] = size;
    }

    /** Valid until the next {@link #add}. */
    public double[] column(int index) {
        return columns[index];
    }

    /** Runs a formula that sums nothing. */
    public void run(ListKernel kernel, double[][] sites, double[][] results, double... constants) {
        kernel.run(from, to, starts, partners, columns, sites, results, constants, sums);
    }

    /** Runs a formula whose sums are the energy and the symmetric part of the virial. */
    public void run(ListKernel kernel, double[][] sites, double[][] results, Tally tally, double... constants) {
        Arrays.fill(sums, 0);
        run(kernel, sites, results, constants);
        tally.addEnergy(sums[0]);
        for (int i = 0; i < 9; i++) {
            tally.addVirial(i / 3, i % 3, sums[1 + Moments.symmetric(i / 3, i % 3)]);
        }
    }
}
