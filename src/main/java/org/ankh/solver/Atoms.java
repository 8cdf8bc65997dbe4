package org.ankh.solver;

import org.jspecify.annotations.Nullable;

/**
 * A view of the caller's arrays that say where a rank's atoms are. Nothing is copied or changed, so one view serves
 * while the arrays are updated in place. Atoms may be wrapped into the cell one by one, or lie anywhere outside it.
 */
public final class Atoms {
    final double[] positions;
    final long @Nullable [] indices;

    private Atoms(double[] positions, long @Nullable [] indices) {
        this.positions = positions;
        this.indices = indices;
    }

    /**
     * The atoms with the indices 0, 1, 2 and so on.
     *
     * @param positions x, y, z of each atom in Å
     * @return the view
     */
    public static Atoms of(double[] positions) {
        Checks.require(positions.length % 3 == 0, "positions come in threes, and there are " + positions.length);
        return new Atoms(positions, null);
    }

    /**
     * Any atoms in any order. On several ranks, each atom must come from exactly one.
     *
     * @param positions x, y, z of each atom in Å
     * @param indices of each atom in the force field
     * @return the view
     */
    public static Atoms of(double[] positions, long[] indices) {
        Checks.length("positions", positions.length, 3, indices.length, "atoms");
        return new Atoms(positions, indices);
    }
}
