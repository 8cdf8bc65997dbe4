package org.ankh.forcefield.term;

import org.ankh.plan.Tolerances;

/**
 * What the user has asked of the solver, as far as a term needs to know.
 *
 * @param vector whether the vector kernels may run
 */
public record TermOptions(Tolerances tolerances, boolean vector) {}
