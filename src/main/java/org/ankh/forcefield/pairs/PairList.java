package org.ankh.forcefield.pairs;

import java.util.Arrays;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.kernel.ListKernel;
import org.ankh.model.Moments;
import org.ankh.model.Tally;

/**
 * The chosen pairs of one stretch of home atoms, as a {@link ListKernel} reads them: each pair has two rows and columns
 * of values, which start with its separation. A pair inside the stretch is listed once. Any other pair is listed by
 * both of its atoms, so that no thread writes outside its own stretch.
 */
public final class PairList {
    private static final int SUMS = 7;

    private final int from;
    private final int to;

    /** For each column, the column whose array it shares; most have their own. */
    private final int[] storage;

    private final double[][] columns;
    private final double[] sums = new double[SUMS];
    private int[] rows = new int[0];
    private int[] partners = new int[0];

    /** For a list of bonded partners, the link of each pair. */
    private int[] links = new int[0];

    private int size;

    /** {@code storage} gives each column its own number, or that of an earlier one that always equals it. */
    public PairList(int from, int to, int... storage) {
        this.from = from;
        this.to = to;
        this.storage = storage;

        columns = new double[storage.length][0];
    }

    /** Whether an atom of this stretch lists its pair with another atom. */
    public boolean lists(int row, int partner) {
        return timesListed(from, row, partner) == 1;
    }

    /** As {@link #lists} for the stretch that starts at {@code from}, but as 1 or 0, which needs no branch. */
    public static int timesListed(int from, int row, int partner) {
        return ((row - 1 - partner) | (partner - from)) >>> 31;
    }

    public void clear() {
        size = 0;
    }

    public int size() {
        return size;
    }

    /** Makes room for some more pairs, which the caller writes to the rows, partners and columns. */
    public void reserve(int more) {
        if (size + more > partners.length) {
            partners = Arrays.copyOf(partners, size + more + size / 8 + to - from);
            rows = Arrays.copyOf(rows, partners.length);
            for (int c = 0; c < columns.length; c++) {
                columns[c] = storage[c] == c ? Arrays.copyOf(columns[c], partners.length) : columns[storage[c]];
            }
        }
    }

    /** Takes in the pairs that the caller has written, up to a new size. */
    public void extend(int newSize) {
        size = newSize;
    }

    /** Appends a partner to a row, and returns its place in the columns. */
    public int addLink(PartnerLinks<?> all, int row, int link) {
        reserve(1);
        links = links.length < partners.length ? Arrays.copyOf(links, partners.length) : links;
        links[size] = link;
        rows[size] = row;
        partners[size] = all.row(link);
        return size++;
    }

    /** Gives a list of bonded partners their present separations. */
    public void measure(PartnerLinks<?> all) {
        for (int axis = 0; axis < 3; axis++) {
            double[] separations = all.separations().column(axis);
            double[] column = columns[axis];
            for (int pair = 0; pair < size; pair++) {
                column[pair] = separations[links[pair]];
            }
        }
    }

    /** The row that lists each pair. Valid like a {@link #column}. */
    public int[] rows() {
        return rows;
    }

    /** The row of each pair's other atom. Valid like a {@link #column}. */
    public int[] partners() {
        return partners;
    }

    /** One value for each pair. The array is valid until the list grows. */
    public double[] column(int index) {
        return columns[index];
    }

    /** Runs a formula that sums nothing. */
    public void run(ListKernel kernel, double[][] sites, double[][] results) {
        kernel.run(to, size, rows, partners, columns, sites, results, sums);
    }

    /** Runs a formula that reads only the separation and two columns, from {@code first} on. */
    public void runOn(int first, ListKernel kernel, double[][] sites, double[][] results) {
        double[][] chosen = {columns[0], columns[1], columns[2], columns[first], columns[first + 1]};
        kernel.run(to, size, rows, partners, chosen, sites, results, sums);
    }

    /** Runs a formula whose sums are the energy and the symmetric part of the virial. */
    public void run(ListKernel kernel, double[][] sites, double[][] results, Tally tally) {
        Arrays.fill(sums, 0);
        run(kernel, sites, results);
        tally.addEnergy(sums[0]);
        for (int i = 0; i < 9; i++) {
            tally.addVirial(i / 3, i % 3, sums[1 + Moments.symmetric(i / 3, i % 3)]);
        }
    }
}
