package org.ankh.bench;

import java.util.Arrays;

/**
 * What a program computed, in kcal/mol and Å.
 *
 * @param forces x, y, z of each atom in turn; empty if there are none
 */
record Answer(double energy, double[] forces) {
    static final double[] NO_FORCES = {};

    double energyError(Answer exact) {
        return Math.abs(energy / exact.energy - 1);
    }

    /** RMS error over RMS force, or NaN without forces. */
    double forceError(Answer exact) {
        if (forces.length == 0) {
            return Double.NaN;
        }
        if (forces.length != exact.forces.length) {
            throw new IllegalStateException("read " + forces.length + " force components, not " + exact.forces.length);
        }
        double squares = 0;
        for (int i = 0; i < forces.length; i++) {
            squares += Math.pow(forces[i] - exact.forces[i], 2);
        }
        return Math.sqrt(squares / Arrays.stream(exact.forces).map(f -> f * f).sum());
    }
}
