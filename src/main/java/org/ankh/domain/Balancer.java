package org.ankh.domain;

import java.util.Arrays;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;

/**
 * The load balancer: it partitions the leaves among the ranks by the work that each leaf causes. Work is measured in
 * near-field pairs. The planner's cost model supplies the weights, and {@link Domain} asks for a new partition when the
 * load has drifted.
 *
 * @param perSite the work of one site's P2M and L2P
 * @param perLeaf the far-field work of a leaf whose neighbours are all occupied
 * @param rankZero the work that rank 0 alone does besides, on the roots
 */
public record Balancer(double perSite, double perLeaf, double rankZero) {
    /** Weights for a method in which rank 0 has no extra work. */
    public Balancer(double perSite, double perLeaf) {
        this(perSite, perLeaf, 0);
    }

    /** Partitions the leaves of all ranks' sites. Each rank passes the key of each of its sites. Collective. */
    Partition partitionSites(Ranks ranks, Shape shape, long[] siteKeys, int sites) {
        Census census = new Census();
        for (int site = 0; site < sites && ranks.size() > 1; site++) {
            census.add(siteKeys[site], 1);
        }
        long[] keys = census.index.sorted();
        return partition(ranks, shape, keys, census.populations(keys));
    }

    /**
     * Partitions leaves of known population. Collective.
     *
     * @param keys ascending; a leaf's population may be split over several ranks
     */
    public Partition partition(Ranks ranks, Shape shape, long[] keys, long[] populations) {
        SpaceFillingCurve curve = SpaceFillingCurve.of(shape, ranks.size());
        Partition bySites = Partition.weighted(ranks, curve, keys, populations, 0);
        if (ranks.size() == 1) {
            return bySites;
        }
        Census owned = collect(ranks, bySites, keys, populations);
        long[] own = owned.index.sorted();
        Halo halo = new Halo(ranks, shape, bySites, own);
        halo.countSites(owned.populations(own));
        long[] weights = new long[own.length];
        Arrays.setAll(weights, leaf -> Math.round(work(halo.leaves(), leaf)));
        return Partition.weighted(ranks, curve, own, weights, rankZero);
    }

    /**
     * The work of one of this rank's leaves. The occupied share of the leaf's neighbours serves as an estimate of the
     * occupied share of its M2L list.
     */
    public double work(Leaves leaves, int leaf) {
        double sites = leaves.population(leaf);
        double pairs = sites * (sites - 1) / 2;
        int[][] offsets = Grid.forwardOffsets(leaves.reach());
        int occupied = 1;
        for (int[] offset : offsets) {
            int other = leaves.find(leaves.grid().neighbour(leaves.key(leaf), offset[0], offset[1], offset[2]));
            if (other != KeyIndex.ABSENT) {
                occupied++;
                pairs += sites * leaves.population(other);
            }
        }
        return pairs + perSite * sites + perLeaf * occupied / (offsets.length + 1);
    }

    private static Census collect(Ranks ranks, Partition partition, long[] keys, long[] populations) {
        Census owned = new Census();
        SparseExchange exchange = new SparseExchange(ranks);
        for (int i = 0; i < keys.length; i++) {
            Message message = exchange.to(partition.owner(keys[i]));
            message.putLong(keys[i]);
            message.putLong(populations[i]);
        }
        for (Message message : exchange.deliver().values()) {
            while (message.hasNext()) {
                owned.add(message.nextLong(), message.nextLong());
            }
        }
        return owned;
    }

    /** The number of sites in each leaf, by Morton key. */
    private static final class Census {
        final KeyIndex index = new KeyIndex();
        private long[] counts = new long[4];

        void add(long key, long population) {
            int at = index.add(key);
            if (at == counts.length) {
                counts = Arrays.copyOf(counts, 2 * at);
            }
            counts[at] += population;
        }

        long[] populations(long[] keys) {
            return Arrays.stream(keys).map(key -> counts[index.find(key)]).toArray();
        }
    }
}
