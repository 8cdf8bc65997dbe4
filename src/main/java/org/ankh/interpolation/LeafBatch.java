package org.ankh.interpolation;

import java.util.Arrays;

/**
 * The leaves that P2M or L2P works on at once, one in each lane of a vector. Each lane steps through its own leaf's
 * sites. The leaves are sorted with the fullest first, so the lanes of a batch finish at about the same time, and the
 * lanes that still have sites are always the first ones.
 */
final class LeafBatch {
    /** The first row of each lane's sites. */
    final int[] firstRows;

    private final int[] populations;
    private long[] sorted = new long[0];
    private int[] starts = new int[0];
    private int first;
    private int next;
    private int end;

    LeafBatch(int lanes) {
        firstRows = new int[lanes];
        populations = new int[lanes];
    }

    void deal(int[] leafStarts, int fromLeaf, int toLeaf) {
        starts = leafStarts;
        end = toLeaf - fromLeaf;
        next = 0;
        sorted = sorted.length < end ? new long[end] : sorted;
        for (int leaf = fromLeaf; leaf < toLeaf; leaf++) {
            sorted[leaf - fromLeaf] = (long) (starts[leaf] - starts[leaf + 1]) << 32 | leaf;
        }
        Arrays.sort(sorted, 0, end);
    }

    /** Moves to the next batch, if there is one. */
    boolean advance() {
        first = next;
        next = Math.min(end, first + firstRows.length);
        for (int lane = 0; lane < leaves(); lane++) {
            firstRows[lane] = starts[leaf(lane)];
            populations[lane] = starts[leaf(lane) + 1] - firstRows[lane];
        }
        return first < end;
    }

    /** The number of leaves in this batch. */
    int leaves() {
        return next - first;
    }

    int leaf(int lane) {
        return (int) sorted[first + lane];
    }

    /** The number of sites in the batch's fullest leaf. */
    int steps() {
        return populations[0];
    }

    /** The number of lanes that still have a site at a step. */
    int busy(int step) {
        int count = leaves();
        while (count > 0 && populations[count - 1] <= step) {
            count--;
        }
        return count;
    }
}
