package org.ankh.io.share;

import java.util.Arrays;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.description.Fragment;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/**
 * The force field of a file of which each rank has read one range.
 *
 * @param reporter words the faults of any atom of the file
 */
public record DividedTopology(KeptAtoms kept, Recipe recipe, long atoms, AtomReporter reporter) implements AtomSource {
    @Override
    public long indexLimit() {
        return atoms;
    }

    /** Bonds keep the images that they have in the first frame, so the present positions are not needed. */
    @Override
    public Fragment describe(Cell cell, long[] indices, Table positions) {
        int[] wanted = new int[indices.length];
        Arrays.setAll(wanted, row -> (int) indices[row]);
        Excerpt excerpt = kept.excerpt(wanted, AtomReporter.BY_NUMBER);
        int[] fileAtoms = new int[excerpt.rows().count()];
        Arrays.setAll(fileAtoms, excerpt::atom);
        Arrays.setAll(wanted, row -> excerpt.row(wanted[row]));
        return new Described(recipe.topology(excerpt), wanted, fileAtoms);
    }

    @Override
    public InputException error(long index, String cause) {
        return reporter.error((int) index, cause);
    }

    private record Described(Topology topology, int[] rows, int[] fileAtoms) implements Fragment {
        @Override
        public int atom(int row) {
            return rows[row];
        }

        @Override
        public long partner(int row, int entry) {
            return fileAtoms[topology.partners().links().atom(entry)];
        }
    }
}
