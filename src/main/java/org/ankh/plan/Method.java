package org.ankh.plan;

/** The ways to sum the interactions. */
public enum Method {
    AUTO,
    FMM,
    FFT,
    HYBRID,
    EWALD
}
