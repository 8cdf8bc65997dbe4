package org.ankh.domain;

import java.util.ArrayList;
import java.util.List;

/**
 * A box of leaves that one rank owns whole. In the hybrid method, ANKH-FFT sums the well-separated pairs inside each
 * block, and the {@link EssentialTree} leaves them off its M2L lists.
 *
 * <p>The Morton keys of a block differ only in their last bits, and a block is at most two roots wide. So two cells on
 * an M2L list either both lie inside the block or have no pair of leaves in it, and no pair of well-separated roots has
 * one.
 *
 * @param first the key of its first corner
 * @param bits the number of last bits in which its keys differ
 * @param box its size, cut to the grid
 * @param leaves how many of its leaves are occupied
 */
public record Block(long first, int bits, Grid box, int leaves) {
    /** Four bits make a box of 2 × 2 × 4, the smallest that holds a well-separated pair. */
    private static final int FEWEST_BITS = 4;

    /**
     * The largest boxes that a rank owns whole and in which at least half the leaves are occupied, by ascending key.
     */
    static List<Block> find(Shape shape, Partition partition, int rank, long[] own) {
        List<Block> blocks = new ArrayList<>();
        int most = 3 * Math.min(shape.depth() + 1, Integer.numberOfTrailingZeros(Math.max(1, shape.block())));
        for (int at = 0; at < own.length && most >= FEWEST_BITS; ) {
            int taken = 1;
            for (int bits = most; bits >= FEWEST_BITS && taken == 1; bits--) {
                Block block = around(shape.grid(), own, at, bits);
                boolean fresh = at == 0 || own[at - 1] < block.first;
                if (fresh
                        && block.worthwhile()
                        && partition.owner(block.first) == rank
                        && partition.owner(block.last()) == rank) {
                    blocks.add(block);
                    taken = block.leaves;
                }
            }
            at += taken;
        }
        return blocks;
    }

    private static Block around(Grid grid, long[] own, int at, int bits) {
        long first = own[at] >> bits << bits;
        int[] sides = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            sides[axis] = Math.min(1 << ((bits + axis) / 3), grid.count(axis) - Morton.coordinate(first, axis));
        }
        int leaves = Partition.countBelow(own, first + (1L << bits)) - at;
        return new Block(first, bits, new Grid(sides[0], sides[1], sides[2], false), leaves);
    }

    private boolean worthwhile() {
        return 2L * leaves >= box.cells() && Math.max(box.nx(), Math.max(box.ny(), box.nz())) > 2;
    }

    private long last() {
        return key(box.nx() - 1, box.ny() - 1, box.nz() - 1);
    }

    /** The key of a leaf, from its place in the box. */
    public long key(int x, int y, int z) {
        return first | Morton.key(x, y, z);
    }

    /** Whether a whole cell, some levels above the leaves, lies in this block. */
    boolean contains(long key, int height) {
        return bits >= 3 * height && (key << (3 * height)) >> bits == first >> bits;
    }
}
