package org.ankh.forcefield.topology;

import org.ankh.model.InputException;

/** Words a fault of one atom with the file and line that it came from. Atoms count from 0. */
public interface AtomReporter {
    /** The error to throw. The cause continues a sentence whose subject is the atom. */
    InputException error(int atom, String cause);

    void warn(int atom, String cause);
}
