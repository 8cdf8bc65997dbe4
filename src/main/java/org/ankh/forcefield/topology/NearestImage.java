package org.ankh.forcefield.topology;

import org.ankh.model.Lattice;
import org.ankh.model.Table;

/** Finds the lattice translation that brings one atom nearest to another, in a cell of any shape. */
final class NearestImage {
    private final Lattice reduced;
    private final double surelyNearest;
    private final double[] separation = new double[3];
    private final double[] translation = new double[3];

    NearestImage(Lattice lattice) {
        reduced = lattice.reduced();
        double radius = Math.min(reduced.height(0), Math.min(reduced.height(1), reduced.height(2))) / 2;
        surelyNearest = radius * radius;
    }

    /** What to add to the position of {@code to}. The array is overwritten by the next call. */
    double[] translation(Table positions, int from, int to) {
        for (int axis = 0; axis < 3; axis++) {
            separation[axis] = positions.column(axis)[to] - positions.column(axis)[from];
            translation[axis] = 0;
        }
        double best = squaredAfter(0, 0, 0);
        if (best <= surelyNearest) {
            return translation;
        }
        for (int neighbour = 0; neighbour < 27; neighbour++) {
            double u = neighbour % 3 - 1 - wholeCells(0);
            double v = Math.floorDiv(neighbour, 3) % 3 - 1 - wholeCells(1);
            double w = Math.floorDiv(neighbour, 9) - 1 - wholeCells(2);
            double squared = squaredAfter(u, v, w);
            // The margin keeps the input's own choice between two images that are equally near.
            if (squared < best * (1 - 1e-6)) {
                best = squared;
                for (int axis = 0; axis < 3; axis++) {
                    translation[axis] = reduced.cartesian(axis, u, v, w);
                }
            }
        }
        return translation;
    }

    private double wholeCells(int index) {
        return Math.rint(reduced.fraction(index, separation[0], separation[1], separation[2]));
    }

    private double squaredAfter(double u, double v, double w) {
        double squared = 0;
        for (int axis = 0; axis < 3; axis++) {
            double component = separation[axis] + reduced.cartesian(axis, u, v, w);
            squared += component * component;
        }
        return squared;
    }
}
