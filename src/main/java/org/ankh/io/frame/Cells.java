package org.ankh.io.frame;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;

/**
 * Builds cells for the readers, refuses flat ones, and compares them. {@code place} names the file and line of a cell.
 */
public final class Cells {
    /** In Å: in a thinner cell, atoms would all but coincide with their own images. */
    private static final double THINNEST = 5 * OverlapSearch.DISTANCE;

    /** A cell is flat if its volume over abc is below this. Rounded angles leave a flat cell about so much volume. */
    private static final double FLAT = 1e-6;

    /** The most that equilibration changes an edge, as a fraction, and an angle, in degrees. */
    private static final double MOST_STRAIN = 0.1;

    private static final double MOST_SHEAR = 3;

    private Cells() {}

    /** A cell from the components of its vectors: ax, ay, az, bx, by, bz, cx, cy, cz. */
    public static Cell ofVectors(String place, double... components) {
        return checked(place, () -> Cell.of(new Lattice(components)));
    }

    /** A cell that is periodic only along its first two vectors. */
    public static Cell slab(String place, double... components) {
        return checked(place, () -> Cell.slab(Arrays.copyOf(components, 6)));
    }

    private static Cell checked(String place, Supplier<Cell> maker) {
        try {
            Cell cell = maker.get();
            Lattice reduced = cell.lattice().reduced();
            for (int index = 0; index < 3; index++) {
                if (reduced.height(index) < THINNEST) {
                    throw new InputException("the cell is flat: it is less than " + THINNEST + " Å thick");
                }
            }
            return cell;
        } catch (InputException e) {
            throw new InputException(place + ": " + e.getMessage());
        }
    }

    /** A cell from a, b, c in Å and α, β, γ in degrees, with a along x and b in the xy plane. */
    public static Cell ofParameters(String place, double... box) {
        for (int i = 0; i < 3; i++) {
            if (box[i] <= 0) {
                throw new InputException(place + ": the cell is flat: its lengths must be positive, not " + box[i]);
            }
            if (box[3 + i] <= 0 || box[3 + i] >= 180) {
                throw new InputException(
                        place + ": the cell is flat: its angles must be between 0 and 180 degrees, not " + box[3 + i]);
            }
        }
        double cosGamma = cos(box[5]);
        double sinGamma = Math.sin(Math.toRadians(box[5]));
        double x = cos(box[4]);
        double y = (cos(box[3]) - x * cosGamma) / sinGamma;
        double z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
        if (z * sinGamma < FLAT) {
            throw new InputException(place + ": the cell is flat: its three angles enclose no volume");
        }
        return ofVectors(
                place, box[0], 0, 0, box[1] * cosGamma, box[1] * sinGamma, 0, box[2] * x, box[2] * y, box[2] * z);
    }

    /** a, b, c in Å and α, β, γ in degrees, from the nine components of three vectors. */
    public static double[] parameters(double[] vectors) {
        double[] box = new double[6];
        for (int i = 0; i < 3; i++) {
            int j = (i + 1) % 3;
            int k = (i + 2) % 3;
            box[i] = Math.sqrt(dot(vectors, i, i));
            box[3 + i] =
                    Math.toDegrees(Math.acos(dot(vectors, j, k) / Math.sqrt(dot(vectors, j, j) * dot(vectors, k, k))));
        }
        return box;
    }

    /** The {@link #parameters} as a message shows them. */
    public static String describe(double[] box) {
        return String.format(
                Locale.ROOT,
                "%.3f × %.3f × %.3f Å, %.2f°, %.2f°, %.2f°",
                Arrays.stream(box).boxed().toArray());
    }

    /**
     * Whether two periodic cells could belong to one run at constant pressure. They may be turned against each other,
     * or be two choices of vectors for one lattice, as Amber's and OpenMM's octahedra are.
     */
    public static boolean similar(Cell one, Cell other) {
        double[] own = parameters(one.lattice().components(3));
        double[] others = parameters(other.lattice().components(3));
        int periods = Math.min(one.periods(), other.periods());
        boolean sameShape = true;
        for (int i = 0; i < 3; i++) {
            sameShape &= i >= periods || Math.abs(others[i] / own[i] - 1) <= MOST_STRAIN;
            sameShape &= (periods < 3 && i < 2) || Math.abs(others[3 + i] - own[3 + i]) <= MOST_SHEAR;
        }
        return sameShape || (spans(one.lattice(), other.lattice()) && spans(other.lattice(), one.lattice()));
    }

    /** Whether each vector of the second lattice is nearly a lattice vector of the first. */
    private static boolean spans(Lattice basis, Lattice other) {
        for (int i = 0; i < 9; i++) {
            double count =
                    basis.fraction(i % 3, other.vector(i / 3, 0), other.vector(i / 3, 1), other.vector(i / 3, 2));
            if (Math.abs(count - Math.rint(count)) > (Math.rint(count) == 0 ? MOST_STRAIN / 2 : MOST_STRAIN)) {
                return false;
            }
        }
        return true;
    }

    private static double dot(double[] vectors, int i, int j) {
        return vectors[3 * i] * vectors[3 * j]
                + vectors[3 * i + 1] * vectors[3 * j + 1]
                + vectors[3 * i + 2] * vectors[3 * j + 2];
    }

    private static double cos(double degrees) {
        return degrees == 90 ? 0 : Math.cos(Math.toRadians(degrees));
    }
}
