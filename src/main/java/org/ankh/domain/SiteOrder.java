package org.ankh.domain;

import org.ankh.comm.Workers;
import org.ankh.model.Buckets;
import org.ankh.model.Table;

/**
 * The permutation by which {@link Domain} sorts a rank's sites by leaf. Sites are numbered as the caller's rows,
 * followed by the sites that arrived from other ranks. Within a leaf they are sorted by position, so no result depends
 * on the order or the rank in which the caller passed them.
 */
final class SiteOrder {
    static final int ROWS_PER_ITEM = 1024;
    private static final int LEAVES_PER_ITEM = 64;

    private final Workers workers;
    private final double[][] sortKeys;
    private int[] sites = new int[0];
    private int rows;

    SiteOrder(Workers workers) {
        this.workers = workers;
        sortKeys = new double[workers.threads()][0];
    }

    /**
     * Sorts the sites by leaf, leaving out those whose leaf is negative, and sets the leaves' rows. Returns whether
     * every own leaf got a site.
     */
    boolean bin(int[] leafOf, int count, Leaves leaves) {
        int[] starts = leaves.starts();
        sites = count > sites.length ? new int[count + count / 32] : sites;
        Buckets.sort(leafOf, count, starts, sites);
        rows = starts[leaves.own()];
        boolean occupied = true;
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            occupied &= leaves.population(leaf) > 0;
        }
        return occupied;
    }

    /** Sorts within each leaf, and writes every row's offset from its leaf's centre. */
    void arrange(Leaves leaves, Placement placement, Table passed, Table arrived, Table offsets) {
        offsets.resize(3, rows);
        int[] starts = leaves.starts();
        workers.forRanges(leaves.own(), LEAVES_PER_ITEM, (worker, from, to) -> {
            for (int leaf = from; leaf < to; leaf++) {
                sort(worker, starts[leaf], starts[leaf + 1], passed, arrived);
            }
            copyRows(starts[from], starts[to], passed, arrived, offsets);
            placement.toOffsets(offsets, starts[from], starts[to]);
        });
    }

    /** Sorts one leaf's sites by their projection on an irrational direction, to which no crystal plane is normal. */
    private void sort(int worker, int from, int to, Table passed, Table arrived) {
        if (sortKeys[worker].length < to - from) {
            sortKeys[worker] = new double[2 * (to - from)];
        }
        double[] keys = sortKeys[worker];
        for (int i = 0; i < to - from; i++) {
            int site = sites[from + i];
            Table table = site < passed.rows() ? passed : arrived;
            int row = site < passed.rows() ? site : site - passed.rows();
            double key = Math.PI * table.column(0)[row] + Math.E * table.column(1)[row] + table.column(2)[row];
            int place = i;
            for (; place > 0 && keys[place - 1] > key; place--) {
                keys[place] = keys[place - 1];
                sites[from + place] = sites[from + place - 1];
            }
            keys[place] = key;
            sites[from + place] = site;
        }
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
