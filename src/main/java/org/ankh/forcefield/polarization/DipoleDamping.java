package org.ankh.forcefield.polarization;

import org.ankh.forcefield.neighbours.PairRange;
import org.ankh.forcefield.pairs.PairList;

/**
 * A model that weakens the fields between close atoms, such as {@link Thole}'s. It multiplies the terms in 1/r³ to 1/r⁹
 * by factors λ3 to λ9, which are 1 beyond its reach. {@link DampedPairs} lists the pairs and does the sums.
 */
interface DipoleDamping extends PairRange {
    /** Whether the fields of permanent moments have other factors than those of induced dipoles. */
    boolean dampsFieldsApart();

    /**
     * Writes the factors of each pair of a list, from its separation, in the columns that {@code DampedFieldKernel}
     * names. Unless the fields are damped apart, their factors share the storage of the mutual ones.
     */
    void writeFactors(PairList pairs);
}
