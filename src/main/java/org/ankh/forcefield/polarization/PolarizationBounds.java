package org.ankh.forcefield.polarization;

import org.ankh.engine.ErrorBounds;
import org.ankh.plan.Budget;
import org.ankh.plan.Tolerances;

/**
 * Shares the tolerances of a polarizable force field between the engine and the dipole solver. Larger results never get
 * tighter bounds.
 *
 * @param polarizability the RMS of α over all atoms
 * @param strength the RMS strength of the polarizing moments
 */
record PolarizationBounds(Tolerances tolerances, double coulomb, double polarizability, double strength) {
    /** The share of the polarization energy's bound that goes to the dipole solver; the engine has the rest. */
    private static final double SOLVER_ENERGY = 0.2;

    /** The shares of a bound on an RMS error. Their squares leave room for the damping that is dropped. */
    private static final double SOLVER_RMS = 0.4;

    private static final double ENGINE_RMS = 0.85;

    /** How much mutual induction can magnify the error of a field. */
    private static final double FEEDBACK = 1.5;

    /**
     * The force on a site per error of the dipoles around it and per unit of strength, in 1/Å³. This is the value for
     * independent errors with six charges at 2.1 Å, as in an oxide; AMOEBA water shows 0.5.
     */
    private static final double FORCE_PER_DIPOLE = 0.6;

    /**
     * In 1/Å³: the polarization energy's error over the permanent energy's, for each unit of α. A site feels about the
     * field of its own strength at 2 Å, and a dipole errs like a charge of 2.4/Å times its size; the rest is margin.
     */
    private static final double RESPONSE = 0.9;

    /** In e/Å². Dipoles that symmetry forbids are held to a share of those that this field would induce. */
    private static final double WEAKEST_FIELD = 3e-4;

    /** In e: keeps the bounds finite where there are no moments at all. */
    private static final double LEAST_STRENGTH = 1e-3;

    PolarizationBounds {
        strength = Math.max(LEAST_STRENGTH, strength);
    }

    /** The error that a polarization energy in kcal/mol may have, without the Coulomb constant. */
    double energy(long atoms, double polarization) {
        return tolerances
                .budget(atoms, polarization, Double.POSITIVE_INFINITY, coulomb)
                .energy();
    }

    /**
     * The bounds for results of a known size.
     *
     * @param permanent what the permanent energy and the forces allow
     * @param rmsDipole of the induced dipoles over all atoms, in e·Å
     */
    ErrorBounds of(Budget permanent, long atoms, double polarization, double rmsDipole) {
        if (polarizability == 0) {
            return new ErrorBounds(permanent);
        }
        double energy = energy(atoms, polarization);
        double dipole = Tolerances.LOOSE * tolerances.force() * Math.max(rmsDipole, polarizability * WEAKEST_FIELD);
        // Independent errors δE of the fields change the energy by √(Σμ²) δE, and Σμ² is about 2α|E|.
        double fieldForEnergy = energy / Math.sqrt(2 * polarizability * energy / tolerances.energy());
        double field = Math.min(fieldForEnergy, ENGINE_RMS * dipole / (FEEDBACK * polarizability));
        double response = Math.min(1, RESPONSE * polarizability);
        Budget engine = new Budget(
                Math.min(permanent.energy(), (1 - SOLVER_ENERGY) * energy / response),
                Math.min(ENGINE_RMS * permanent.force(), strength * field),
                ENGINE_RMS * permanent.virial());
        double dipoleForForces = permanent.force() / (FORCE_PER_DIPOLE * strength);
        return new ErrorBounds(engine, SOLVER_ENERGY * energy, SOLVER_RMS * Math.min(dipole, dipoleForForces));
    }
}
