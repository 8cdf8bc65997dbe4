package org.ankh.forcefield.polarization;

/** How an evaluation stands to the one before it. */
public enum Step {
    /** It has nothing to do with it. */
    INDEPENDENT,
    /** It starts a run of consecutive steps of dynamics. */
    FIRST,
    /** It is the next step of the same dynamics. */
    NEXT,
    /** It is the same step again, and must not profit from the first time. */
    SAME
}
