package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;

/** Some cells of a {@link GhostGrid}, by Morton key. They are kept as one bit mask for each block of 4 × 4 × 4. */
public final class CellSet {
    /** The last bits of a key, which name a cell within its block. */
    static final int BLOCK_BITS = 6;

    private final KeyIndex blocks = new KeyIndex();
    private long[] masks = new long[4];

    public void add(long cell) {
        int index = blocks.add(cell >> BLOCK_BITS);
        if (index == masks.length) {
            masks = Arrays.copyOf(masks, 2 * index);
        }
        masks[index] |= bit(cell);
    }

    /** A cell's part of its block's mask. */
    static long bit(long cell) {
        return 1L << (int) (cell & (Long.SIZE - 1));
    }

    /** The number of blocks. */
    int size() {
        return blocks.size();
    }

    /** The key of a block. */
    long block(int index) {
        return blocks.key(index);
    }

    /** The index of a block, or {@link KeyIndex#ABSENT}. */
    int find(long block) {
        return blocks.find(block);
    }

    /** The cells of a block as bits; none for an absent block. */
    long mask(int index) {
        return index == KeyIndex.ABSENT ? 0 : masks[index];
    }

    /** These cells and all that touch them, in a periodic grid. */
    CellSet grown(Grid grid) {
        return grown(grid, 1, 0, 0).grown(grid, 0, 1, 0).grown(grid, 0, 0, 1);
    }

    private CellSet grown(Grid grid, int dx, int dy, int dz) {
        CellSet grown = new CellSet();
        for (int index = 0; index < size(); index++) {
            for (long left = masks[index]; left != 0; left &= left - 1) {
                long cell = block(index) << BLOCK_BITS | Long.numberOfTrailingZeros(left);
                grown.add(cell);
                grown.add(grid.neighbour(cell, dx, dy, dz));
                grown.add(grid.neighbour(cell, -dx, -dy, -dz));
            }
        }
        return grown;
    }
}
