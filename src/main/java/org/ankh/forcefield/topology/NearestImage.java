package org.ankh.forcefield.topology;

import org.ankh.model.Cell;
import org.ankh.model.Lattice;

/** The minimum-image convention in a cell of any shape: shortens a separation by whole lattice vectors. Immutable. */
public final class NearestImage {
    private final Lattice reduced;
    private final double surelyNearest;
    private final int steps;

    public NearestImage(Cell cell) {
        reduced = cell.lattice().reduced();
        steps = cell.isSlab() ? 9 : 27;
        double radius =
                Math.min(reduced.height(0), Math.min(reduced.height(1), reduced.height(cell.isSlab() ? 1 : 2))) / 2;
        surelyNearest = cell.periodic() ? radius * radius : Double.POSITIVE_INFINITY;
    }

    /** The square of a length up to which no separation can be shortened. */
    public double surelyNearest() {
        return surelyNearest;
    }

    /** Sets {@code translation} to the lattice vector that makes a separation shortest. */
    public void translation(double x, double y, double z, double[] translation) {
        double best = x * x + y * y + z * z;
        set(translation, 0, 0, 0);
        if (best <= surelyNearest) {
            return;
        }
        double a = -Math.rint(reduced.fraction(0, x, y, z));
        double b = -Math.rint(reduced.fraction(1, x, y, z));
        double c = steps == 9 ? 0 : -Math.rint(reduced.fraction(2, x, y, z));
        for (int step = 0; step < steps && best > surelyNearest; step++) {
            double u = a + (step + 1) % 3 - 1;
            double v = b + (Math.floorDiv(step, 3) + 1) % 3 - 1;
            double w = c + (Math.floorDiv(step, 9) + 1) % 3 - 1;
            double dx = x + reduced.cartesian(0, u, v, w);
            double dy = y + reduced.cartesian(1, u, v, w);
            double dz = z + reduced.cartesian(2, u, v, w);
            // The margin keeps the input's own choice between two images that are equally near.
            if (dx * dx + dy * dy + dz * dz < best * (1 - 1e-6)) {
                best = dx * dx + dy * dy + dz * dz;
                set(translation, u, v, w);
            }
        }
    }

    private void set(double[] translation, double u, double v, double w) {
        for (int axis = 0; axis < 3; axis++) {
            translation[axis] = reduced.cartesian(axis, u, v, w);
        }
    }
}
