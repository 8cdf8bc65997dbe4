package org.ankh.solver;

import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.model.InputException;

/** Checks the arguments of the public API, and words the errors. */
final class Checks {
    private Checks() {}

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new InputException(message);
        }
    }

    /** An array must have {@code width} values for each of {@code count} things. */
    static void length(String name, int length, int width, int count, String things) {
        if (length != (long) width * count) {
            throw new InputException(
                    count + " " + things + " need " + (long) width * count + " values of " + name + ", not " + length);
        }
    }

    static void finite(String name, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new InputException("value " + i + " of " + name + " is not a finite number");
            }
        }
    }

    static void indices(String name, long[] indices) {
        for (int i = 0; i < indices.length; i++) {
            if (indices[i] < 0 || indices[i] >= CallerAtoms.INDEX_LIMIT) {
                throw new InputException(
                        "value " + i + " of " + name + " is " + indices[i] + ", which is no atom's index");
            }
        }
    }
}
