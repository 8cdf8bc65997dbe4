package org.ankh.forcefield.term;

import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermTopology;

/**
 * An optional term that a force field can have, such as van der Waals: the parameters that it declares, and how to set
 * it to work. One line in {@code forcefield.Terms} lists it. An implementation has no state.
 */
public interface TermKind extends TermDeclaration {
    /**
     * Sets the term to work on a rank's atoms. Collective.
     *
     * @param parameters the term's values for the atoms of {@link LocalAtoms#topology}
     */
    EnergyTerm create(LocalAtoms atoms, TermTopology parameters, TermOptions options);
}
