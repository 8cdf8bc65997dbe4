package org.ankh.forcefield.description;

import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Topology;

/**
 * The topology of the atoms that one rank computes, as an {@link AtomSource} returns it. Rows are in the order in which
 * the atoms were asked for.
 */
public interface RankTopology {
    /** A topology that holds at least this rank's atoms, with their partners. */
    Topology topology();

    /** A row's atom in the topology. */
    int atom(int row);

    /** The global index of the atom that an entry points to, in a row's list of partners for any term. */
    long partner(int row, Adjacency links, int entry);
}
