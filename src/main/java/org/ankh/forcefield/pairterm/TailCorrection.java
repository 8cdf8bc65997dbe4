package org.ankh.forcefield.pairterm;

/**
 * What a pair term's cutoff and taper leave out, for atoms that are spread evenly through the cell. The correction is a
 * sum over all ordered pairs of atoms, each atom with itself included, divided by the volume.
 */
public interface TailCorrection {
    /** For one ordered pair of atoms, by their types, in kcal/mol times Å³. */
    double energy(int first, int second);

    /** The same pair's part of each diagonal element of the virial. */
    double virial(int first, int second);

    /** How often the pair of an atom with itself counts. */
    int selfPairs();
}
