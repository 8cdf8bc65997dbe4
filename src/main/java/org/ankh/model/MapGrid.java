package org.ankh.model;

import java.util.Arrays;
import java.util.Locale;

/**
 * The equally spaced points of a map of the potential, in Å. They are numbered with the third index changing fastest.
 *
 * @param steps from one point to the next along each index
 */
public record MapGrid(int[] counts, double[] origin, Lattice steps) {
    /** A gigabyte of values, and two of text. */
    public static final long MOST_POINTS = 1 << 27;

    /** In Å: how far a map reaches beyond the atoms along an open vector. */
    private static final double MARGIN = 8;

    /**
     * A grid over one cell along the periodic vectors, and over the atoms with a margin along the open ones.
     *
     * @param extremes minus the least fractional coordinate of an atom along each vector, and then the greatest
     * @param spacing the longest step
     * @param rectangular whether a skewed cell gets a grid along x, y and z that encloses it
     */
    public static MapGrid around(Cell cell, double[] extremes, double spacing, boolean rectangular) {
        double[] low = new double[3];
        double[] spans = new double[3];
        for (int index = 0; index < 3; index++) {
            double middle = (extremes[3 + index] - extremes[index]) / 2;
            spans[index] = cell.periodic(index) ? 1 : extremes[3 + index] + extremes[index] + 2 * MARGIN;
            // A cell starts at the origin or is centred on it, as most files have it, unless the atoms are elsewhere.
            low[index] = cell.periodic(index) ? Math.floor(2 * middle - 0.4) / 2 : middle - spans[index] / 2;
        }
        double[] origin = new double[3];
        Arrays.setAll(origin, axis -> cell.lattice().cartesian(axis, low[0], low[1], low[2]));
        Lattice box = cell.lattice().scaled(spans[0], spans[1], spans[2]);
        return divide(rectangular ? enclose(box, origin) : box, origin, spacing);
    }

    /** The rectangular box that encloses a skewed one. The origin is moved to the new box's corner. */
    private static Lattice enclose(Lattice box, double[] origin) {
        double[] sides = new double[3];
        for (int i = 0; i < 9; i++) {
            sides[i % 3] += Math.abs(box.vector(i / 3, i % 3));
            origin[i % 3] += Math.min(0, box.vector(i / 3, i % 3));
        }
        return Lattice.box(sides[0], sides[1], sides[2]);
    }

    private static MapGrid divide(Lattice box, double[] origin, double spacing) {
        double[] counts = new double[3];
        Arrays.setAll(counts, index -> Math.max(2, Math.ceil(box.length(index) / spacing - 1e-9)));
        if (counts[0] * counts[1] * counts[2] > MOST_POINTS) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "a spacing of %s Å gives %.0f × %.0f × %.0f points, and a map holds at most %d: choose a wider one",
                    spacing,
                    counts[0],
                    counts[1],
                    counts[2],
                    MOST_POINTS));
        }
        return new MapGrid(
                new int[] {(int) counts[0], (int) counts[1], (int) counts[2]},
                origin,
                box.scaled(1 / counts[0], 1 / counts[1], 1 / counts[2]));
    }

    public int size() {
        return counts[0] * counts[1] * counts[2];
    }

    /** Fills a table with x, y, z of the points from {@code first} up to {@code end}. */
    public void points(int first, int end, Table points) {
        points.resize(3, end - first);
        for (int point = first; point < end; ) {
            int line = point / counts[2];
            int u = line / counts[1];
            int stop = Math.min(end, (line + 1) * counts[2]);
            for (int axis = 0; axis < 3; axis++) {
                double start = origin[axis] + steps.cartesian(axis, u, line % counts[1], 0);
                double step = steps.vector(2, axis);
                double[] column = points.column(axis);
                for (int at = point; at < stop; at++) {
                    column[at - first] = start + (at - line * counts[2]) * step;
                }
            }
            point = stop;
        }
    }
}
