package org.ankh.forcefield;

import org.ankh.forcefield.description.AtomSource;
import org.ankh.solver.Polarization;

/**
 * A force field with the solver's settings applied to it, as a {@link ForceFieldStep} evaluates it.
 *
 * @param polarization has no effect if no atom is polarizable
 * @param coulomb the Coulomb constant over the dielectric constant, in kcal·Å/(mol·e²)
 */
public record ForceFieldModel(AtomSource source, Polarization polarization, double coulomb) {}
