package org.ankh.solver;

/** Which fields induce dipoles. */
public enum Polarization {
    /** No dipoles are induced. */
    NONE,
    /** The permanent field alone. */
    DIRECT,
    /** The permanent field and that of the other induced dipoles. */
    MUTUAL
}
