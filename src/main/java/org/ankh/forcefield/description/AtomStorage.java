package org.ankh.forcefield.description;

/**
 * Says which rank stores the raw parameters of each atom, when no rank holds the whole force field. That is not the
 * rank that computes the atom.
 */
public interface AtomStorage {
    /** The rank that stores an atom. */
    int storingRank(long atom);

    /** The row of an atom that this rank stores, or {@link IndexMap#ABSENT} if there is no such atom. */
    int row(long atom);
}
