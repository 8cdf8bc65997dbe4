package org.ankh.forcefield;

import org.ankh.plan.Budget;
import org.ankh.plan.Tolerances;

/**
 * The absolute errors that each part of an evaluation may make, without the Coulomb constant.
 *
 * @param engine for each term
 * @param solverEnergy what the unconverged dipoles may leave in the polarization energy
 * @param solverDipole their RMS error in e·Å
 */
record Bounds(Budget engine, double solverEnergy, double solverDipole) {
    /**
     * The share of a pair's field below which its damping is dropped. In water and proteins that changes the
     * polarization energy by about a hundredth of this share, and the forces by a tenth.
     */
    static double negligibleDamping(Tolerances tolerances) {
        return Math.min(3 * tolerances.energy(), tolerances.force() / 5);
    }

    boolean within(Bounds other) {
        return engine.within(other.engine) && solverEnergy <= other.solverEnergy && solverDipole <= other.solverDipole;
    }
}
