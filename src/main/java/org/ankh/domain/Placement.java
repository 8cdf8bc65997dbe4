package org.ankh.domain;

import org.ankh.model.Lattice;
import org.ankh.model.Table;

/**
 * Where a grid of leaves lies in space. It turns a position into a leaf and an offset from that leaf's centre. A new
 * one is made whenever the periodic cell changes or an open grid moves.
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
        return countable ? grid.key(nearer(0, (int) a), nearer(1, (int) b), nearer(2, (int) c)) : Grid.OUTSIDE;
    }

    /** Wraps a coordinate from the next periodic image, where many sites lie, without a branch or a division. */
    private int nearer(int axis, int coordinate) {
        int period = grid.periodic(axis) ? grid.count(axis) : 0;
        return coordinate + ((coordinate >> 31) & period) - (((period - 1 - coordinate) >> 31) & period);
    }

    /** Turns the points in some rows into Cartesian offsets from the centres of their leaves. */
    void toOffsets(Table points, int from, int to) {
        double[] x = points.column(0);
        double[] y = points.column(1);
        double[] z = points.column(2);
        for (int row = from; row < to; row++) {
            double a = fromCentre(edges.fraction(0, x[row], y[row], z[row]) - u);
            double b = fromCentre(edges.fraction(1, x[row], y[row], z[row]) - v);
            double c = fromCentre(edges.fraction(2, x[row], y[row], z[row]) - w);
            x[row] = edges.cartesian(0, a, b, c);
            y[row] = edges.cartesian(1, a, b, c);
            z[row] = edges.cartesian(2, a, b, c);
        }
    }

    private static double fromCentre(double coordinate) {
        return coordinate - Math.floor(coordinate) - 0.5;
    }
}
