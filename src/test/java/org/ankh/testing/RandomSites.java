package org.ankh.testing;

import java.util.List;
import java.util.Random;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;

/** Independent sites at the density of water, which unlike real matter screen nothing. */
public final class RandomSites {
    private static final double CLOSEST = 1;

    private RandomSites() {}

    /** Sites in a cube that carry only moments of one order. */
    public static TestSystem generate(int atoms, int order, long seed) {
        Random random = new Random(seed);
        double side = Math.cbrt(10.0 * atoms);
        Table positions = new Table(3, atoms);
        Table moments = new Table(Moments.QUADRUPOLES.columns(), atoms);
        for (int row = 0; row < atoms; row++) {
            do {
                for (int axis = 0; axis < 3; axis++) {
                    positions.column(axis)[row] = side * random.nextDouble();
                }
            } while (crowded(positions, row, side));
            for (int c = order * order; c < (order == 2 ? moments.columns() : (order + 1) * (order + 1)); c++) {
                moments.column(c)[row] = 0.4 * Math.pow(0.5, order) * random.nextGaussian();
            }
            int xx = Moments.QUADRUPOLE;
            moments.column(xx + 2)[row] = -moments.column(xx)[row] - moments.column(xx + 1)[row];
        }
        return new TestSystem(
                Cell.of(Lattice.box(side, side, side)), positions, Moments.QUADRUPOLES, moments, List.of());
    }

    private static boolean crowded(Table positions, int row, double side) {
        for (int other = 0; other < row; other++) {
            double squared = 0;
            for (int axis = 0; axis < 3; axis++) {
                double difference = positions.column(axis)[row] - positions.column(axis)[other];
                squared += Math.pow(difference - side * Math.rint(difference / side), 2);
            }
            if (squared < CLOSEST * CLOSEST) {
                return true;
            }
        }
        return false;
    }
}
