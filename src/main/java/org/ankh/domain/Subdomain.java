package org.ankh.domain;

import org.ankh.parallel.Ranks;

/**
 * One rank's part of the grid: its leaves, halo and essential tree. These depend only on the partition and on which
 * leaves are occupied, so {@link Domain} keeps them while the sites move.
 *
 * @param neighbours the ranks that a site can reach by crossing into the next leaf, ascending
 */
public record Subdomain(Partition partition, Halo halo, EssentialTree tree, int[] neighbours) {
    /** Collective. The keys are this rank's occupied leaves, ascending. */
    public static Subdomain build(Ranks ranks, Shape shape, Partition partition, long[] own) {
        return new Subdomain(
                partition,
                new Halo(ranks, shape, partition, own),
                new EssentialTree(ranks, shape, partition, own),
                partition.neighbours(ranks.rank(), shape.grid(), own));
    }

    public Leaves leaves() {
        return halo.leaves();
    }
}
