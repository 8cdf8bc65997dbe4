package org.ankh.fft;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.domain.Grid;
import org.ankh.domain.Leaves;

/**
 * The columns along z in which a rank owns leaves.
 *
 * @param columns each as x × ny + y, ascending
 * @param slots for each of those and each z, the own leaf, or −1
 */
record LeafColumns(int[] columns, int[] slots) {
    static LeafColumns of(Leaves leaves) {
        Grid grid = leaves.grid();
        int[] columns = IntStream.range(0, leaves.own())
                .map(leaf -> grid.index(leaves.key(leaf)) / grid.nz())
                .distinct()
                .sorted()
                .toArray();
        int[] slots = new int[columns.length * grid.nz()];
        Arrays.fill(slots, -1);
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            int index = grid.index(leaves.key(leaf));
            slots[Arrays.binarySearch(columns, index / grid.nz()) * grid.nz() + index % grid.nz()] = leaf;
        }
        return new LeafColumns(columns, slots);
    }
}
