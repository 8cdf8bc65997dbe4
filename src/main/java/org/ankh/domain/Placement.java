package org.ankh.domain;

import org.ankh.model.Lattice;

/**
 * Where a grid lies in space.
 *
 * @param edges the vectors of one leaf
 * @param u the first corner of the grid, in units of the edges, with {@code v} and {@code w}
 */
public record Placement(Grid grid, Lattice edges, double u, double v, double w) {
    /** The key of the leaf that holds a point, or {@link Grid#OUTSIDE}, as for a point that is not finite. */
    public long key(double x, double y, double z) {
        double a = Math.floor(edges.fraction(0, x, y, z) - u);
        double b = Math.floor(edges.fraction(1, x, y, z) - v);
        double c = Math.floor(edges.fraction(2, x, y, z) - w);
        boolean countable = Math.abs(a) + Math.abs(b) + Math.abs(c) < Integer.MAX_VALUE;
        return countable ? grid.key((int) a, (int) b, (int) c) : Grid.OUTSIDE;
    }

    /** Writes a point's Cartesian offset from the centre of its leaf to a row of three columns. */
    void offset(double x, double y, double z, double[] xs, double[] ys, double[] zs, int row) {
        double a = fromCentre(edges.fraction(0, x, y, z) - u);
        double b = fromCentre(edges.fraction(1, x, y, z) - v);
        double c = fromCentre(edges.fraction(2, x, y, z) - w);
        xs[row] = edges.cartesian(0, a, b, c);
        ys[row] = edges.cartesian(1, a, b, c);
        zs[row] = edges.cartesian(2, a, b, c);
    }

    private static double fromCentre(double coordinate) {
        return coordinate - Math.floor(coordinate) - 0.5;
    }
}
