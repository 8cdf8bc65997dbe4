package org.ankh.io.share;

import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.RankTopology;
import org.ankh.forcefield.description.StoredAtoms;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/**
 * Gives the solver the force field of a file that the ranks have divided. A rank fetches the parameters of the atoms
 * that it computes from the ranks that read them.
 *
 * @param reporter names the file and the line of any atom in a message
 */
public record DividedTopology(StoredAtoms kept, long atoms, AtomReporter reporter) implements AtomSource {
    @Override
    public long indexLimit() {
        return atoms;
    }

    /** Bonds keep the images that they have in the first frame, so the present positions are not needed. */
    @Override
    public RankTopology describe(Cell cell, long[] indices, Table positions) {
        return kept.describe(indices, AtomReporter.BY_NUMBER);
    }

    @Override
    public String name(long index) {
        return reporter.name(index);
    }

    @Override
    public InputException error(long index, String cause) {
        return reporter.error(index, cause);
    }
}
