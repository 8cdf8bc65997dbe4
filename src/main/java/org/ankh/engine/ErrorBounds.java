package org.ankh.engine;

import org.ankh.plan.Budget;

/**
 * The absolute errors that each part of an evaluation may make, without the Coulomb constant.
 *
 * @param engine for each sum over all pairs
 * @param solverEnergy what unconverged induced dipoles may leave in the polarization energy
 * @param solverDipole their RMS error in e·Å
 */
public record ErrorBounds(Budget engine, double solverEnergy, double solverDipole) {
    /** The sign, the exponent and five bits of a double. */
    private static final long COARSE = -1L << 47;

    /** Without induced dipoles. */
    public ErrorBounds(Budget engine) {
        this(engine, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** The largest ratio of one of the dipole solver's bounds to that in others. */
    double solverOver(ErrorBounds other) {
        return Double.isFinite(other.solverEnergy)
                ? Math.max(solverEnergy / other.solverEnergy, solverDipole / other.solverDipole)
                : 1;
    }

    public ErrorBounds withEngine(Budget budget) {
        return new ErrorBounds(budget, solverEnergy, solverDipole);
    }

    /**
     * A share of each bound, rounded down to a few bits. The last digits of a result vary with the ranks, and must not
     * change the plan.
     */
    ErrorBounds share(double share) {
        return new ErrorBounds(
                new Budget(
                        coarse(share * engine.energy()),
                        coarse(share * engine.force()),
                        coarse(share * engine.virial())),
                coarse(share * solverEnergy),
                coarse(share * solverDipole));
    }

    private static double coarse(double bound) {
        return Double.longBitsToDouble(Double.doubleToLongBits(bound) & COARSE);
    }
}
