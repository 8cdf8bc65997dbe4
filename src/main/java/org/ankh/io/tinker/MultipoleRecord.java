package org.ankh.io.tinker;

import java.util.List;
import org.ankh.forcefield.topology.FrameRules;
import org.ankh.solver.LocalFrame;

/**
 * A {@code multipole} record: moments in a local frame, and the types of the atoms that define the frame. A record for
 * a single atom has atom numbers instead. The signs of z, x and y select the kind of frame, and 0 means no atom.
 *
 * @param moments the ten columns of {@link org.ankh.model.Moments#QUADRUPOLES}
 */
record MultipoleRecord(int z, int x, int y, List<Double> moments) {
    MultipoleRecord times(double factor) {
        return new MultipoleRecord(
                z, x, y, moments.stream().map(value -> factor * value).toList());
    }

    LocalFrame frame() {
        return FrameRules.of(z, x, y);
    }

    /** How many of the Z, X and Y atoms the frame uses. */
    int frameAtoms() {
        return FrameRules.atoms(frame(), y != 0);
    }

    /** Whether the record names every atom that its kind of frame needs. */
    boolean complete() {
        return frameAtoms() == 0 || (z != 0 && (frameAtoms() == 1 || x != 0));
    }

    /** The type or number of the Z (0), X (1) or Y (2) atom. */
    int defining(int axis) {
        return Math.abs(axis == 0 ? z : axis == 1 ? x : y);
    }
}
