package org.ankh.forcefield.description;

import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/**
 * Where a rank gets the topology of the atoms that it is to compute: from a whole topology in its own memory, or from
 * the ranks that store those atoms. A step asks whenever the atoms get new home ranks. Atoms are named by global
 * indices, which need not be dense.
 */
public interface AtomSource {
    /** The number of atoms of the whole system. */
    long atoms();

    /** Every index is below this. */
    long indexLimit();

    /**
     * Describes this rank's atoms. Collective: all ranks together must name every atom once. The topologies that the
     * ranks get have the same terms, with the same kinds of moments.
     */
    RankTopology describe(Cell cell, long[] indices, Table positions);

    /** The error to throw for an atom. The cause continues a sentence whose subject is the atom. */
    InputException error(long index, String cause);

    /** How the cause of an error names another atom. */
    default String name(long index) {
        return AtomReporter.BY_NUMBER.name(index);
    }

    /** The rank that stores what is known of an atom. Each rank stores one range of the indices. */
    static int storingRank(long index, long limit, int ranks) {
        return (int) Math.min(ranks - 1, index / Math.max(1, (limit + ranks - 1) / ranks));
    }

    /** The cause of an error about an atom that no force field has. */
    static String unknown(long index) {
        return "the force field has no atom with index " + index;
    }
}
