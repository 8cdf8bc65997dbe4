package org.ankh.forcefield.description;

import java.util.Arrays;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;

/**
 * The atoms that one rank stores of a force field that no rank holds whole. From the stores of all ranks, any rank can
 * fetch any atoms with their surroundings.
 *
 * @param rows whose links lead to the global indices of atoms
 * @param positions of those atoms in the cell, from which the images of bonded atoms follow
 */
public record StoredAtoms(
        Ranks ranks,
        AtomStorage storage,
        AtomRows rows,
        TopologyRecipe recipe,
        Cell cell,
        Table positions,
        SystemFacts facts) {
    private record Described(Topology topology, int[] rows, long[] indices) implements RankTopology {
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
    public Subsystem subsystem(long[] atoms, AtomReporter reporter) {
        SubsystemFetch gathering = new SubsystemFetch(this, atoms.length);
        // In this order the keepers read their rows from start to end.
        long[] own = Arrays.stream(atoms).sorted().toArray();
        for (long[] wanted = own; ranks.any(wanted.length > 0); wanted = gathering.missing()) {
            gathering.fetch(wanted);
        }
        return gathering.finish(reporter);
    }

    /** For {@link AtomSource#describe}. */
    public RankTopology describe(long[] atoms, AtomReporter reporter) {
        Subsystem subsystem = subsystem(atoms, reporter);
        long[] indices = new long[subsystem.rows().count()];
        Arrays.setAll(indices, subsystem::index);
        return new Described(
                recipe.topology(subsystem),
                Arrays.stream(atoms).mapToInt(subsystem::row).toArray(),
                indices);
    }
}
