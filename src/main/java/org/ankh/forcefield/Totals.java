package org.ankh.forcefield;

/**
 * What an evaluation gives for the whole system, in kcal/mol.
 *
 * @param virial dE/d(strain) by rows, symmetric; it means something only if it was wanted
 * @param iterations the passes of the dipole solver
 */
public record Totals(double permanent, double polarization, double[] virial, int iterations) {}
