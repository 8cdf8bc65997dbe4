package org.ankh.forcefield;

/**
 * The sizes of results that the tolerances are relative to.
 *
 * @param permanent the energy in kcal/mol, and likewise {@code polarization}
 * @param force RMS in kcal/mol/Å, or infinity if forces were not computed
 * @param dipole RMS of the induced dipoles over all atoms, in e·Å
 */
record Magnitudes(double permanent, double polarization, double force, double dipole) {}
