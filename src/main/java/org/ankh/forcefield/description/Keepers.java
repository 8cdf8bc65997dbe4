package org.ankh.forcefield.description;

/** Where the description of each atom lies. */
public interface Keepers {
    /** The rank that has an atom. */
    int keeper(long atom);

    /** The row of an atom that this rank is the keeper of, or {@link IndexMap#ABSENT} if there is no such atom. */
    int row(long atom);
}
