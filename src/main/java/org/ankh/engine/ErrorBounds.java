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

    boolean within(ErrorBounds other) {
        return engine.within(other.engine) && solverEnergy <= other.solverEnergy && solverDipole <= other.solverDipole;
    }

    /** A share of each bound, rounded down so that the last digits of a result, which vary with the ranks, drop out. */
    ErrorBounds share(double share) {
        return new ErrorBounds(
                new Budget(
                        coarse(share * engine.energy()),
                        coarse(share * engine.force()),
                        coarse(share * engine.virial())),
                coarse(share * solverEnergy),
                coarse(share * solverDipole));
    }

    /** These bounds, with the engine's no wider than a share of another's. */
    public ErrorBounds narrowed(ErrorBounds other, double share) {
        return new ErrorBounds(engine.min(other.share(share).engine), solverEnergy, solverDipole);
    }

    ErrorBounds min(ErrorBounds other) {
        return new ErrorBounds(
                engine.min(other.engine),
                Math.min(solverEnergy, other.solverEnergy),
                Math.min(solverDipole, other.solverDipole));
    }

    private static double coarse(double bound) {
        return Double.longBitsToDouble(Double.doubleToLongBits(bound) & COARSE);
    }
}
