package org.ankh.forcefield;

import java.util.Map;
import org.ankh.forcefield.permanent.PermanentEnergy;
import org.ankh.forcefield.polarization.PolarizationEnergy;

/**
 * What an evaluation gives for the whole system, in kcal/mol.
 *
 * @param energies by name: the permanent and the polarization energy, and then those of the optional terms
 * @param virial dE/d(strain) by rows, symmetric; it means something only if it was wanted
 * @param iterations the passes of the dipole solver
 */
public record Totals(Map<String, Double> energies, double[] virial, int iterations) {
    /** Stands for the results before any evaluation. */
    public static final Totals NONE = new Totals(Map.of(), new double[0], 0);

    public double permanent() {
        return energy(PermanentEnergy.NAME);
    }

    public double polarization() {
        return energy(PolarizationEnergy.NAME);
    }

    /** A named energy, or NaN if there is none of that name. */
    public double energy(String name) {
        return energies.getOrDefault(name, Double.NaN);
    }

    /** The sum of all the energies. */
    public double energy() {
        return energies.values().stream().reduce(Double::sum).orElse(Double.NaN);
    }
}
