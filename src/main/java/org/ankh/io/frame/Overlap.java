package org.ankh.io.frame;

import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Moments;

/**
 * Two atoms at one place, by their numbers in the file.
 *
 * @param other the earlier one
 * @param distance in Å, between their nearest images
 * @param imaged whether they are at that place only as images
 */
record Overlap(int atom, int other, double distance, boolean imaged) {
    /** In Å. An excluded pair is summed and then subtracted, which from here on leaves charges enough digits. */
    private static final double CHARGES_APART = 1e-4;

    /** Refuses the pair unless it can be computed. The rows are those of its atoms in the topology. */
    void check(Topology topology, int row, int otherRow, AtomLines sites) {
        String partner = (imaged ? "a periodic image of " : "") + sites.describe(other);
        if (Interactions.feel(topology, row, otherRow)) {
            throw sites.error(atom, "coincides with " + partner);
        }
        boolean charges = topology.polarization() == null
                && topology.terms().stream().allMatch(term -> term.kind() == Moments.CHARGES);
        boolean computable = (distance == 0 && !imaged) || (charges && distance >= CHARGES_APART);
        if (!computable && Interactions.meet(topology, row, otherRow)) {
            throw sites.error(
                    atom,
                    "almost coincides with " + partner
                            + "; the pair is excluded, so give both exactly the same coordinates");
        }
    }
}
