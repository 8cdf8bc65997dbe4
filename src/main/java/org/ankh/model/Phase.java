package org.ankh.model;

/** The parts of an evaluation that are timed apart, which results give under {@code timing.phases}. */
public enum Phase {
    FRAMES,
    BINNING,
    EXCHANGE,
    NEAR,
    UPWARD,
    M2L,
    FFT,
    DOWNWARD,
    EWALD,
    CORRECTIONS,
    INDUCTION
}
