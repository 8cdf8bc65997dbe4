package org.ankh.forcefield.topology;

import org.ankh.model.InputException;

/**
 * Turns a fault of one atom into an error or a warning that names the file and the line which the atom came from. Atoms
 * count from 0.
 */
public interface AtomReporter {
    /** For atoms that come from no file. Warnings go unheard. */
    AtomReporter BY_NUMBER = new AtomReporter() {
        @Override
        public InputException error(long atom, String cause) {
            return new InputException(name(atom) + " " + cause);
        }

        @Override
        public void warn(long atom, String cause) {
            // Only readers raise warnings, and they bring their own reporter.
        }
    };

    /** The error to throw. The cause continues a sentence whose subject is the atom. */
    InputException error(long atom, String cause);

    void warn(long atom, String cause);

    /** How a cause names another atom. */
    default String name(long atom) {
        return "atom " + (atom + 1);
    }
}
