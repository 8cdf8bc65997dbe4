package org.ankh.forcefield.topology;

/** Which fields induce dipoles. */
public enum PolarizationMode {
    /** No dipoles are induced. */
    NONE,
    /** The permanent field alone. */
    DIRECT,
    /** The permanent field and that of the other induced dipoles. */
    MUTUAL
}
