package org.ankh.model;

/**
 * What the sites carry, and the column layout of a table of moments. A site acts as the operator q + μ·∇ + Θ:∇∇ on its
 * own position. Moments are global, in e, e·Å and e·Å², and Θ is traceless.
 */
public enum Moments {
    /** q. */
    CHARGES(0, 1),
    /** q, μx, μy, μz. */
    DIPOLES(1, 4),
    /** q, μx, μy, μz, Θxx, Θyy, Θzz, Θxy, Θxz, Θyz. */
    QUADRUPOLES(2, 10),
    /** Two independent sets of pure dipoles, x, y, z of each. Only {@link Output#FIELDS} applies. */
    DIPOLE_PAIR(1, 6);

    /** First column of the dipole, except in {@link #DIPOLE_PAIR}. */
    public static final int DIPOLE = 1;

    /** First column of the quadrupole. */
    public static final int QUADRUPOLE = 4;

    private final int order;
    private final int columns;

    Moments(int order, int columns) {
        this.order = order;
        this.columns = columns;
    }

    /** The highest derivative that a site applies. */
    public int order() {
        return order;
    }

    public int columns() {
        return columns;
    }

    /** Position of component (a, b) of a symmetric tensor in the order xx, yy, zz, xy, xz, yz. */
    public static int symmetric(int a, int b) {
        return a == b ? a : a + b + 2;
    }
}
