package org.ankh.forcefield;

import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.topology.PolarizationMode;

/**
 * A force field as it is to be evaluated.
 *
 * @param polarization has no effect if no atom is polarizable
 * @param coulomb the Coulomb constant over the dielectric constant, in kcal·Å/(mol·e²)
 */
public record Model(AtomSource source, PolarizationMode polarization, double coulomb) {}
