package org.ankh.plan;

import org.ankh.model.InputException;

/**
 * The relative errors that the user accepts, and the bounds that they promise.
 *
 * @param energy from 1e-8 to 1e-2
 * @param force from 1e-6 to 1e-2
 */
public record Tolerances(double energy, double force) {
    public static final Tolerances DEFAULT = new Tolerances(1e-5, 5e-4);

    /** In kcal·Å/(mol·e²), unless a force field sets its own. */
    public static final double COULOMB = 332.0637133;

    /** The virial and the induced dipoles get this multiple of the force tolerance. */
    public static final double LOOSE = 10;

    private static final double ENERGY_FLOOR_PER_ATOM = 0.1;
    private static final double FORCE_FLOOR = 1;

    public Tolerances {
        if (!(energy >= 1e-8 && energy <= 1e-2)) {
            throw new InputException("the tolerance must lie between 1e-8 and 1e-2, not " + energy);
        }
        if (!(force >= 1e-6 && force <= 1e-2)) {
            throw new InputException("the force tolerance must lie between 1e-6 and 1e-2, not " + force);
        }
    }

    /**
     * The promised bounds for results of a known size.
     *
     * @param totalEnergy in kcal/mol
     * @param rmsForce in kcal/mol/Å, or infinity if no per-site result is wanted
     * @param coulomb the Coulomb constant in use
     */
    public Budget budget(long atoms, double totalEnergy, double rmsForce, double coulomb) {
        double size = Math.max(Math.abs(totalEnergy), ENERGY_FLOOR_PER_ATOM * atoms) / coulomb;
        double forceBound = force * Math.max(rmsForce, FORCE_FLOOR) / coulomb;
        return new Budget(energy * size, forceBound, Double.isFinite(rmsForce) ? LOOSE * force * size : rmsForce);
    }
}
