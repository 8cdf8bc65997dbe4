package org.ankh.io.frame;

import java.util.Arrays;
import java.util.function.Supplier;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;

/** Builds checked cells. Errors start with the place where the cell was given. */
public final class Cells {
    /** In Å: in a thinner cell atoms as good as coincide with their own images. */
    private static final double THINNEST = 5 * Coincidence.DISTANCE;

    /** Of the volume over abc: angles written to a few decimals leave about this much of a flat cell. */
    private static final double FLAT = 1e-6;

    private Cells() {}

    /** From ax, ay, az, bx, by, bz, cx, cy, cz. */
    public static Cell ofVectors(String place, double... components) {
        return checked(place, () -> Cell.of(new Lattice(components)));
    }

    /** Periodic along ax, ay, az and bx, by, bz only. */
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

    /** From a, b, c in Å and α, β, γ in degrees, with a along x and b in the xy plane. */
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

    private static double cos(double degrees) {
        return degrees == 90 ? 0 : Math.cos(Math.toRadians(degrees));
    }
}
