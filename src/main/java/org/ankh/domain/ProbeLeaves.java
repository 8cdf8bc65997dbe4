package org.ankh.domain;

import org.ankh.model.Table;

/** A rank's probes, sorted by the leaf that holds them. They stay on this rank, whoever owns that leaf. */
public final class ProbeLeaves {
    private final KeyIndex keys = new KeyIndex();
    private final int[] starts;

    /** The sorted row of each probe. */
    private final int[] places;

    private final Table offsets;
    private final boolean inside;

    public ProbeLeaves(Placement placement, Table probes) {
        double[] x = probes.column(0);
        double[] y = probes.column(1);
        double[] z = probes.column(2);
        places = new int[probes.rows()];
        boolean all = true;
        for (int row = 0; row < places.length; row++) {
            long key = placement.key(x[row], y[row], z[row]);
            all &= key != Grid.OUTSIDE;
            places[row] = keys.add(Math.max(0, key));
        }
        inside = all;
        starts = new int[keys.size() + 1];
        for (int leaf : places) {
            starts[leaf + 1]++;
        }
        for (int leaf = 0; leaf < keys.size(); leaf++) {
            starts[leaf + 1] += starts[leaf];
        }
        int[] next = starts.clone();
        offsets = new Table(3, places.length);
        for (int row = 0; row < places.length; row++) {
            places[row] = next[places[row]]++;
            placement.offset(
                    x[row], y[row], z[row], offsets.column(0), offsets.column(1), offsets.column(2), places[row]);
        }
    }

    /** Whether the grid holds all the probes. Otherwise nothing else here has a meaning. */
    public boolean inside() {
        return inside;
    }

    public int size() {
        return keys.size();
    }

    public long key(int leaf) {
        return keys.key(leaf);
    }

    /** Leaf i has the sorted rows from {@code starts[i]} up to {@code starts[i + 1]}. */
    public int[] starts() {
        return starts;
    }

    /** By sorted row, from the centres of the leaves. */
    public Table offsets() {
        return offsets;
    }

    /** One probe of each leaf, drawn by the leaf's key, so that they lie all over their leaves. */
    public int[] samples() {
        int[] wanted = new int[places.length];
        for (int leaf = 0; leaf < size(); leaf++) {
            long hash = ((key(leaf) + 1) * 0x9E3779B97F4A7C15L) >>> 33;
            wanted[starts[leaf] + (int) (hash % (starts[leaf + 1] - starts[leaf]))] = leaf + 1;
        }
        int[] samples = new int[size()];
        for (int row = 0; row < places.length; row++) {
            if (wanted[places[row]] > 0) {
                samples[wanted[places[row]] - 1] = row;
            }
        }
        return samples;
    }

    /** Brings the first columns of a sorted table back into the order of the probes. */
    public void unsort(Table sorted, int columns, Table results) {
        results.resize(columns, places.length);
        for (int c = 0; c < columns; c++) {
            double[] from = sorted.column(c);
            double[] to = results.column(c);
            for (int row = 0; row < places.length; row++) {
                to[row] = from[places[row]];
            }
        }
    }
}
