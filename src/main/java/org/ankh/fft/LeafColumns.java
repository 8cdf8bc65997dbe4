package org.ankh.fft;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.domain.Grid;
import org.ankh.domain.Leaves;

/**
 * The columns along z in which a rank owns leaves. {@link LeafField} transforms and sends only these.
 *
 * @param columns the index x × ny + y of each column, ascending
 * @param slots for each of these columns and each z, the index of the rank's own leaf, or −1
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
