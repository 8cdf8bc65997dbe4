package org.ankh.io.tinker;

import java.util.List;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.LatticeShift;

/**
 * Finds the multipole record that fits an atom's bonded neighbours, and the atoms of its local frame, as Tinker does.
 * {@link ParameterAssignment} calls it for each atom.
 */
final class LocalFrameSearch {
    private final Adjacency bonds;
    private final int[] types;

    private final int[] atoms = new int[3];
    private final int[] shifts = new int[3];

    LocalFrameSearch(Adjacency bonds, int[] types) {
        this.bonds = bonds;
        this.types = types;
    }

    /** The Z (0), X (1) or Y (2) atom of the last match. */
    int atom(int axis) {
        return atoms[axis];
    }

    int shift(int axis) {
        return shifts[axis];
    }

    /** The index of the first record that fits in the earliest of Tinker's four passes, or -1. */
    int match(int atom, List<MultipoleRecord> records) {
        for (Pass pass : Pass.ALL) {
            for (int index = 0; index < records.size(); index++) {
                if (fits(atom, records.get(index), pass)) {
                    return index;
                }
            }
        }
        return -1;
    }

    /** Takes the frame's atoms from a record that addresses this one atom, and so names them by number. */
    void adopt(int atom, MultipoleRecord multipole, Subsystem subsystem) {
        for (int axis = 0; axis < multipole.frameAtoms(); axis++) {
            atoms[axis] = subsystem.row(multipole.defining(axis) - 1);
            shifts[axis] = subsystem.bonds().shift(atom, atoms[axis]);
        }
    }

    private boolean fits(int atom, MultipoleRecord multipole, Pass pass) {
        if (pass == Pass.NO_FRAME) {
            return multipole.z() == 0;
        }
        for (int entry = bonds.start(atom); entry < bonds.end(atom); entry++) {
            if (types[bonds.atom(entry)] == multipole.defining(0)) {
                atoms[0] = bonds.atom(entry);
                shifts[0] = bonds.shift(entry);
                if (pass == Pass.Z_ALONE ? multipole.x() == 0 : completes(atom, multipole, pass)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean completes(int atom, MultipoleRecord multipole, Pass pass) {
        return choose(atom, 1, multipole, pass) && (multipole.y() == 0 || choose(atom, 2, multipole, pass));
    }

    /** Picks the X or Y atom: the first of the right type, not yet in the frame, that is bonded to the atom or to Z. */
    private boolean choose(int atom, int axis, MultipoleRecord multipole, Pass pass) {
        int centre = pass == Pass.BONDED ? atom : atoms[0];
        int offset = pass == Pass.BONDED ? LatticeShift.NONE : shifts[0];
        for (int entry = bonds.start(centre); entry < bonds.end(centre); entry++) {
            int other = bonds.atom(entry);
            int shift = offset + bonds.shift(entry);
            boolean taken = other == atom || other == atoms[0] || (axis == 2 && other == atoms[1]);
            if (types[other] == multipole.defining(axis)
                    && !taken
                    && (pass == Pass.BONDED || !bonds.contains(atom, other, shift))) {
                atoms[axis] = other;
                shifts[axis] = shift;
                return true;
            }
        }
        return false;
    }

    private enum Pass {
        /** Z, X and Y are bonded to the atom. */
        BONDED,
        /** X and Y are bonded to Z and two bonds from the atom. */
        THROUGH_Z,
        Z_ALONE,
        NO_FRAME;

        private static final Pass[] ALL = values();
    }
}
