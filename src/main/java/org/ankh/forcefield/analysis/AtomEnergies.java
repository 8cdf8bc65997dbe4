package org.ankh.forcefield.analysis;

import java.util.List;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * Splits the permanent energy among the home atoms, for the step's analysis. An atom gets half of its interaction with
 * all other atoms and all images.
 */
public final class AtomEnergies {
    private AtomEnergies() {}

    /** Collective. */
    public static double[] of(LocalAtoms atoms, List<CoulombSources> terms) {
        double[] energies = new double[atoms.home()];
        Table fields = new Table();
        for (CoulombSources term : terms) {
            if (term.counted()) {
                term.summation().sum(term.kind(), term.moments(), Output.FIELDS, fields, new Tally());
                addHalves(term, fields, energies);
                BondedCorrections.of(atoms, term).forEachPair((row, partner, energy) -> energies[row] += energy / 2);
            }
        }
        return energies;
    }

    /** The errors that the far field leaves in the atoms' energies. Collective. */
    public static double[] errors(LocalAtoms atoms, List<CoulombSources> terms) {
        double[] errors = new double[atoms.home()];
        Table fields = new Table();
        for (CoulombSources term : terms) {
            if (term.counted()) {
                term.sites().measure(term.kind(), term.moments(), fields);
                addHalves(term, fields, errors);
            }
        }
        return errors;
    }

    private static void addHalves(CoulombSources term, Table fields, double[] energies) {
        for (int row = 0; row < energies.length; row++) {
            energies[row] += term.energy(row, fields) / 2;
        }
    }
}
