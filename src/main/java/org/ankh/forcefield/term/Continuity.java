package org.ankh.forcefield.term;

/** How an evaluation follows from the previous one, for a term that carries values from step to step. */
public enum Continuity {
    /** The evaluation is no step of dynamics, and must not use earlier ones. */
    INDEPENDENT,
    /** The evaluation starts a run of consecutive steps of dynamics. */
    FIRST,
    /** The evaluation is the next step of the same dynamics. */
    NEXT,
    /** The evaluation repeats the previous step, and must not profit from that step's own results. */
    SAME,
    /** The evaluation is a Monte Carlo trial near the previous step, after which the dynamics goes on from either. */
    TRIAL;

    /** How a second run of the same evaluation follows from the first. */
    public Continuity repeated() {
        return this == FIRST || this == NEXT ? SAME : this;
    }
}
