package org.ankh.forcefield.description;

import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.model.Table;

/**
 * What one rank says of a force field, before any partner has been worked out. Indices are exact as doubles.
 *
 * @param whole whether every rank says the same, of all atoms
 * @param atoms a row for each atom, with the columns of {@link AtomParameters} and those named here
 * @param bonds two indices for each
 * @param pairs for each explicitly scaled pair two indices, and then its permanent, d, p and mutual scale
 */
public record Description(boolean whole, Table atoms, long[] bonds, double[] pairs, ScaleFactors factors) {
    public static final int INDEX = AtomParameters.END;

    /** Bonded atoms with equal values share a polarization group. */
    public static final int GROUP = INDEX + 1;

    public static final int COLUMNS = GROUP + 1;

    /** The values of a pair. */
    public static final int PAIR = 6;
}
