package org.ankh.solver;

/** The ways to sum the interactions. All keep the same tolerances. */
public enum Method {
    /** Whichever is predicted to be fastest. */
    AUTO,
    /** ANKH-FMM. Its energy does not depend on the number of ranks. */
    FMM,
    /** ANKH-FFT. Several ranks share its transform. */
    FFT,
    /** ANKH-FFT within a rank and ANKH-FMM between ranks. */
    HYBRID,
    /** The plain Ewald sum: a slow reference. */
    EWALD
}
