package org.ankh.forcefield.description;

import java.util.Arrays;
import org.ankh.comm.Ranks;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/**
 * The atoms that one rank stores of a force field that no rank holds whole. From the stores of all ranks, any rank can
 * fetch any atoms with their surroundings.
 *
 * @param rows whose links lead to the global indices of atoms
 * @param positions of those atoms in the cell, from which the images of bonded atoms follow
 */
public record KeptAtoms(
        Ranks ranks, Keepers keepers, AtomRows rows, Recipe recipe, Cell cell, Table positions, SystemFacts facts) {
    private record Described(Topology topology, int[] rows, long[] indices) implements Fragment {
        @Override
        public int atom(int row) {
            return rows[row];
        }

        @Override
        public long partner(int row, Adjacency links, int entry) {
            return indices[links.atom(entry)];
        }
    }

    /** Fetches some distinct atoms, with all the atoms that their topology depends on. Collective. */
    public Excerpt excerpt(long[] atoms, AtomReporter reporter) {
        Gathering gathering = new Gathering(this, atoms.length);
        // In this order the keepers read their rows from start to end.
        long[] own = Arrays.stream(atoms).sorted().toArray();
        for (long[] wanted = own; ranks.any(wanted.length > 0); wanted = gathering.missing()) {
            gathering.fetch(wanted);
        }
        return gathering.finish(reporter);
    }

    /** For {@link AtomSource#describe}. */
    public Fragment describe(long[] atoms, AtomReporter reporter) {
        Excerpt excerpt = excerpt(atoms, reporter);
        long[] indices = new long[excerpt.rows().count()];
        Arrays.setAll(indices, excerpt::index);
        return new Described(
                recipe.topology(excerpt),
                Arrays.stream(atoms).mapToInt(excerpt::row).toArray(),
                indices);
    }
}
