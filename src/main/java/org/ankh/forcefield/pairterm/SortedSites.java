package org.ankh.forcefield.pairterm;

import org.ankh.forcefield.neighbours.ClusterList;
import org.ankh.model.Table;
import org.ankh.parallel.Workers;

/** A copy of a pair term's sites and ghosts in the order of their clusters, laid out as the kernels read them. */
final class SortedSites {
    private static final int GRAIN = 2048;

    private final ClusterList list;
    private final Table parameters;
    private final int width;
    private double[] values = new double[0];
    private int[] types = new int[0];

    /** The table has the {@link InteractionSites#parameters} for each row of the list. */
    SortedSites(ClusterList list, Table parameters) {
        this.list = list;
        this.parameters = parameters;
        width = 3 + parameters.columns() - InteractionSites.COLUMNS;
    }

    /** Follows the list to the present positions, and to its new order if it has been built again. */
    void update(boolean rebuilt, Workers workers) {
        if (types.length < list.size()) {
            types = new int[list.size() + list.size() / 32];
            values = new double[width * types.length];
        }
        workers.forRanges(list.size(), GRAIN, (worker, from, to) -> {
            for (int c = 0; c < (rebuilt ? width : 3); c++) {
                double[] column =
                        c < 3 ? list.positions().column(c) : parameters.column(InteractionSites.COLUMNS + c - 3);
                for (int slot = from; slot < to; slot++) {
                    values[width * slot + c] = column[list.row(slot)];
                }
            }
            for (int slot = from; slot < to && rebuilt; slot++) {
                types[slot] = (int) parameters.column(InteractionSites.TYPE)[list.row(slot)];
            }
        });
    }

    /** How many values a site has: its position, and then the formula's columns. */
    int width() {
        return width;
    }

    double[] values() {
        return values;
    }

    int[] types() {
        return types;
    }
}
