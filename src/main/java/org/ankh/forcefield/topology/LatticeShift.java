package org.ankh.forcefield.topology;

/**
 * Names a periodic image by whole numbers of the three lattice vectors, each within ±511. The three are packed into one
 * int, so that shifts add and negate as integers do.
 */
public final class LatticeShift {
    /** The same cell. */
    public static final int NONE = 0;

    private static final int BITS = 10;
    private static final int HALF = 1 << (BITS - 1);
    private static final int BIAS = of(HALF, HALF, HALF);

    private LatticeShift() {}

    public static int of(int a, int b, int c) {
        return a + (b << BITS) + (c << (2 * BITS));
    }

    /** The multiple of lattice vector {@code index}. */
    public static int along(int shift, int index) {
        return (((shift + BIAS) >> (index * BITS)) & (2 * HALF - 1)) - HALF;
    }
}
