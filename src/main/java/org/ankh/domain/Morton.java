package org.ankh.domain;

/**
 * Morton (Z-order) keys, which number the cells of a grid so that neighbours stay close. A key interleaves the bits of
 * a cell's three coordinates, with x highest, so a parent's key is its child's shifted right by 3 bits.
 */
public final class Morton {
    /** Bits of each coordinate. */
    public static final int BITS = 20;

    private static final int HALF = BITS / 2;

    /** The spread bits of every value of half a coordinate. */
    private static final int[] SPREAD = new int[1 << HALF];

    static {
        for (int value = 1; value < SPREAD.length; value++) {
            SPREAD[value] = (SPREAD[value >> 1] << 3) | (value & 1);
        }
    }

    private Morton() {}

    public static long key(int x, int y, int z) {
        return spread(x) << 2 | spread(y) << 1 | spread(z);
    }

    /** Coordinate {@code axis} (0 for x) of a key. */
    public static int coordinate(long key, int axis) {
        long bits = (key >>> (2 - axis)) & 0x1249249249249249L;
        bits = (bits | bits >>> 2) & 0x10c30c30c30c30c3L;
        bits = (bits | bits >>> 4) & 0x100f00f00f00f00fL;
        bits = (bits | bits >>> 8) & 0x1f0000ff0000ffL;
        bits = (bits | bits >>> 16) & 0x1f00000000ffffL;
        return (int) ((bits | bits >>> 32) & 0x1fffff);
    }

    /** Puts two zeros between the bits of a coordinate. */
    private static long spread(int coordinate) {
        int mask = SPREAD.length - 1;
        return ((long) SPREAD[(coordinate >> HALF) & mask] << (3 * HALF)) | SPREAD[coordinate & mask];
    }
}
