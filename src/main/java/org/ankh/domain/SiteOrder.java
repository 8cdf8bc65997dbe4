package org.ankh.domain;

import java.util.Arrays;
import org.ankh.model.CountingSort;
import org.ankh.model.Table;
import org.ankh.parallel.Workers;

/**
 * The permutation by which {@link Domain} sorts a rank's sites by leaf. Sites are numbered as the caller's rows,
 * followed by the sites that arrived from other ranks. Within a leaf they are sorted by position, so no result depends
 * on the order or the rank in which the caller passed them.
 */
final class SiteOrder {
    static final int ROWS_PER_ITEM = 1024;
    private static final int LEAVES_PER_ITEM = 64;

    private final Workers workers;

    /** The site in each sorted row. After the {@link #rows} come the sites that are in no own leaf. */
    private int[] sites = new int[0];

    private double[] keys = new double[0];
    private int rows;
    private int siteCount;

    /** The sites in their last order, and the leaf that each is in now. */
    private int[] previous = new int[0];

    private int[] presentLeaves = new int[0];

    SiteOrder(Workers workers) {
        this.workers = workers;
    }

    /**
     * Sorts the sites by leaf, leaving out those whose leaf is negative, and sets the leaves' rows. Returns whether
     * every own leaf got a site.
     */
    boolean bin(int[] leafOf, int count, Leaves leaves) {
        int[] starts = leaves.starts();
        recallOrder(leafOf, count);
        CountingSort.sort(presentLeaves, count, starts, sites);
        rows = starts[leaves.own()];
        for (int row = 0; row < rows; row++) {
            sites[row] = previous[sites[row]];
        }
        for (int i = 0, row = rows; row < count; i++) {
            if (presentLeaves[i] < 0) {
                sites[row++] = previous[i];
            }
        }
        boolean occupied = true;
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            occupied &= leaves.population(leaf) > 0;
        }
        return occupied;
    }

    /** Sites move little in a step, so starting from their last order leaves little to sort within each leaf. */
    private void recallOrder(int[] leafOf, int count) {
        if (count > sites.length) {
            sites = Arrays.copyOf(sites, count + count / 32);
            keys = new double[sites.length];
            previous = new int[sites.length];
            presentLeaves = new int[sites.length];
        }
        for (int row = 0, known = 0; known < count; row++) {
            int site = row < siteCount ? sites[row] : row;
            if (site < count) {
                previous[known] = site;
                presentLeaves[known++] = leafOf[site];
            }
        }
        siteCount = count;
    }

    /** Sorts within each leaf, and writes every row's offset from its leaf's centre. */
    void arrange(Leaves leaves, Placement placement, Table passed, Table arrived, Table offsets) {
        offsets.resize(3, rows);
        int[] starts = leaves.starts();
        workers.forRanges(leaves.own(), LEAVES_PER_ITEM, (worker, from, to) -> {
            copyRows(starts[from], starts[to], passed, arrived, offsets);
            placement.toOffsets(offsets, starts[from], starts[to]);
            for (int leaf = from; leaf < to; leaf++) {
                sort(starts[leaf], starts[leaf + 1], offsets);
            }
        });
    }

    /** An insertion sort of one leaf's rows, by {@link Leaves#sortKey}. */
    private void sort(int from, int to, Table offsets) {
        double[] xs = offsets.column(0);
        double[] ys = offsets.column(1);
        double[] zs = offsets.column(2);
        for (int row = from; row < to; row++) {
            double x = xs[row];
            double y = ys[row];
            double z = zs[row];
            double key = Leaves.sortKey(x, y, z);
            int site = sites[row];
            int place = row;
            for (; place > from && follows(keys[place - 1], sites[place - 1], key, site); place--) {
                xs[place] = xs[place - 1];
                ys[place] = ys[place - 1];
                zs[place] = zs[place - 1];
                keys[place] = keys[place - 1];
                sites[place] = sites[place - 1];
            }
            xs[place] = x;
            ys[place] = y;
            zs[place] = z;
            keys[place] = key;
            sites[place] = site;
        }
    }

    /** Sites at the same place go by their numbers, so that the last step's order leaves no trace. */
    private static boolean follows(double key, int site, double otherKey, int otherSite) {
        return key > otherKey || (key == otherKey && site > otherSite);
    }

    /** Fills a table with the first columns of the sites, in sorted order. */
    void gather(Table passed, Table arrived, int columns, Table sorted) {
        sorted.resize(columns, rows);
        workers.forRanges(rows, ROWS_PER_ITEM, (worker, from, to) -> copyRows(from, to, passed, arrived, sorted));
    }

    private void copyRows(int from, int to, Table passed, Table arrived, Table sorted) {
        int split = passed.rows();
        for (int c = 0; c < sorted.columns(); c++) {
            double[] own = passed.column(c);
            double[] other = arrived.column(c);
            double[] target = sorted.column(c);
            for (int row = from; row < to; row++) {
                int site = sites[row];
                target[row] = site < split ? own[site] : other[site - split];
            }
        }
    }

    /** The reverse of {@link #gather}, into tables that are already sized. */
    void scatter(Table sorted, Table passed, Table arrived) {
        int split = passed.rows();
        workers.forRanges(rows, ROWS_PER_ITEM, (worker, from, to) -> {
            for (int c = 0; c < sorted.columns(); c++) {
                double[] own = passed.column(c);
                double[] other = arrived.column(c);
                double[] source = sorted.column(c);
                for (int row = from; row < to; row++) {
                    int site = sites[row];
                    if (site < split) {
                        own[site] = source[row];
                    } else {
                        other[site - split] = source[row];
                    }
                }
            }
        });
    }
}
