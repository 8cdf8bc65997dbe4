package org.ankh.forcefield.description;

import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Topology;

/** The part of a system that one rank computes. Rows are in the order in which the atoms were asked for. */
public interface Fragment {
    /** Holds at least this rank's atoms, with their partners. */
    Topology topology();

    /** A row's atom in the topology. */
    int atom(int row);

    /** The global index of the atom that an entry points to, in a row's list of partners for any term. */
    long partner(int row, Adjacency links, int entry);
}
