package org.ankh.io.frame;

import org.ankh.forcefield.topology.Topology;

/**
 * Two atoms that lie on each other, by their numbers in the file.
 *
 * @param other the atom that comes first in the file
 * @param distance in Å, between their nearest images
 * @param imaged whether one atom lies on a periodic image of the other, and not on the atom itself
 */
record Overlap(int atom, int other, double distance, boolean imaged) {
    /** In Å: the solver computes an excluded pair from this distance on, and at exactly 0. */
    private static final double LEAST_APART = 1e-4;

    /** Refuses the pair unless it can be computed. The rows are those of its atoms in the topology. */
    void check(Topology topology, int row, int otherRow, FramePositions sites) {
        String partner = (imaged ? "a periodic image of " : "") + sites.describe(other);
        if (PairInteractions.feel(topology, row, otherRow)) {
            throw sites.error(atom, "coincides with " + partner);
        }
        boolean computable = (distance == 0 && !imaged) || distance >= LEAST_APART;
        if (!computable && PairInteractions.meet(topology, row, otherRow)) {
            throw sites.error(
                    atom,
                    "almost coincides with " + partner
                            + "; the pair is excluded, so give both exactly the same coordinates");
        }
    }
}
