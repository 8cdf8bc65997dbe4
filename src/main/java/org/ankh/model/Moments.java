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
    DIPOLE_PAIR(1, 6),
    /** One such set. */
    DIPOLE_SET(1, 3);

    /** First column of the dipole, except in sets of pure dipoles. */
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

    /** The number of sets of pure dipoles; 0 for sites that have a charge. */
    public int dipoleSets() {
        return this == DIPOLE_PAIR ? 2 : this == DIPOLE_SET ? 1 : 0;
    }

    /** The order of the moment in a column, and of the derivative in the same column of fields. */
    public int degree(int column) {
        return dipoleSets() > 0 ? 1 : column < DIPOLE ? 0 : column < QUADRUPOLE ? 1 : 2;
    }

    /** The lowest kind with a charge that has a column. */
    public static Moments holding(int column) {
        return values()[QUADRUPOLES.degree(column)];
    }

    /** The sums over a table of q², μ·μ and Θ:Θ. */
    public double[] squareSums(Table moments) {
        double[] sums = new double[3];
        for (int c = 0; c < columns; c++) {
            double[] column = moments.column(c);
            double sum = 0;
            for (int row = 0; row < moments.rows(); row++) {
                sum += column[row] * column[row];
            }
            sums[degree(c)] += multiplicity(c) * sum;
        }
        return sums;
    }

    /** How often a column counts in a contraction: twice for the off-diagonal components of Θ. */
    public static int multiplicity(int column) {
        return column >= QUADRUPOLE + 3 ? 2 : 1;
    }

    /** Position of component (a, b) of a symmetric tensor in the order xx, yy, zz, xy, xz, yz. */
    public static int symmetric(int a, int b) {
        return a == b ? a : a + b + 2;
    }
}
