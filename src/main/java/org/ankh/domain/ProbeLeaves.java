package org.ankh.domain;

import org.ankh.model.CountingSort;
import org.ankh.model.Table;

/**
 * A rank's probes, the points at which an analysis wants the potential, sorted by the leaf that holds them. The probes
 * stay on this rank, whichever rank owns that leaf.
 */
public final class ProbeLeaves {
    private final KeyIndex keys = new KeyIndex();
    private final int[] starts;

    /** The probe in each sorted row. */
    private final int[] order;

    private final Table offsets;
    private final boolean inside;

    public ProbeLeaves(Placement placement, Table probes) {
        double[] x = probes.column(0);
        double[] y = probes.column(1);
        double[] z = probes.column(2);
        int[] leafOf = new int[probes.rows()];
        boolean all = true;
        for (int row = 0; row < leafOf.length; row++) {
            long key = placement.key(x[row], y[row], z[row]);
            all &= key != Grid.OUTSIDE;
            leafOf[row] = keys.add(Math.max(0, key));
        }
        inside = all;
        starts = new int[keys.size() + 1];
        order = new int[leafOf.length];
        CountingSort.sort(leafOf, leafOf.length, starts, order);
        offsets = new Table().gather(probes, 3, order);
        placement.toOffsets(offsets, 0, order.length);
    }

    /** Whether the grid holds all the probes. If not, the other methods' results have no meaning. */
    public boolean inside() {
        return inside;
    }

    public int size() {
        return keys.size();
    }

    /** The probe in a sorted row, by its row in the caller's table. */
    public int probe(int row) {
        return order[row];
    }

    public long key(int leaf) {
        return keys.key(leaf);
    }

    /** Leaf i has the sorted rows from {@code starts[i]} up to {@code starts[i + 1]}. */
    public int[] starts() {
        return starts;
    }

    /** The probes' Cartesian offsets from the centres of their leaves, in sorted order. */
    public Table offsets() {
        return offsets;
    }

    /**
     * The index of one probe in each leaf, on which the error is measured. A hash of the leaf's key picks the probe, so
     * that the samples do not all lie in the same corner of their leaves.
     */
    public int[] samples() {
        int[] samples = new int[size()];
        for (int leaf = 0; leaf < size(); leaf++) {
            long hash = ((key(leaf) + 1) * 0x9E3779B97F4A7C15L) >>> 33;
            samples[leaf] = order[starts[leaf] + (int) (hash % (starts[leaf + 1] - starts[leaf]))];
        }
        return samples;
    }

    /** Brings a sorted table back into the order of the probes. */
    public void unsort(Table sorted, Table results) {
        sorted.scatter(results, order.length, order);
    }
}
