package org.ankh.io.tinker;

import java.util.Set;
import org.ankh.forcefield.topology.Damping;

/**
 * A {@code polarize} record, which says how the atoms of one type polarize.
 *
 * @param polarizability in Å³
 * @param partners the types that share a polarization group with this one when bonded to it
 */
record PolarizeRecord(double polarizability, Damping damping, Set<Integer> partners) {
    static final PolarizeRecord NONE = new PolarizeRecord(0, new Damping(0, 0), Set.of());
}
