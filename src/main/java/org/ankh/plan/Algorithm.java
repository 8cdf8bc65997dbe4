package org.ankh.plan;

/** The ways to sum the interactions. */
public enum Algorithm {
    AUTO,
    FMM,
    FFT,
    HYBRID,
    EWALD
}
