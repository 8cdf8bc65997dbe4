package org.ankh.domain;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ankh.parallel.Ranks;

/**
 * The domain decomposition: it gives each rank one range of the leaves along a {@link SpaceFillingCurve}. A range may
 * be empty. The {@link Balancer} makes it, and every rank holds a copy.
 */
public final class Partition {
    private final SpaceFillingCurve curve;

    /** Where along the curve each rank's range starts, for every rank but rank 0. */
    private final long[] firsts;

    private Partition(SpaceFillingCurve curve, long[] firsts) {
        this.curve = curve;
        this.firsts = firsts;
    }

    /**
     * Cuts the keys into ranges of equal weight, by bisecting for all the cuts at once. Collective.
     *
     * @param keys this rank's share of the keys, ascending; other ranks may have the same ones
     * @param weights whole numbers, so that their sums are exact
     * @param rankZero a weight that rank 0 bears already; if it is a whole share or more, that rank gets no key
     */
    static Partition weighted(Ranks ranks, SpaceFillingCurve curve, long[] keys, long[] weights, double rankZero) {
        long[] places = Arrays.stream(keys).map(curve::place).sorted().toArray();
        long[] before = new long[keys.length + 1];
        for (int i = 0; i < keys.length; i++) {
            before[countBelow(places, curve.place(keys[i])) + 1] = weights[i];
        }
        for (int i = 0; i < keys.length; i++) {
            before[i + 1] += before[i];
        }
        double total = ranks.sum((double) before[keys.length]);
        double borne = Math.min(rankZero, total / Math.max(1, ranks.size() - 1));
        double share = (total + borne) / ranks.size();
        long[] firsts = new long[ranks.size() - 1];
        double[] below = new double[firsts.length];

        for (long bit = Long.highestOneBit(curve.last()); bit > 0 && firsts.length > 0; bit >>= 1) {
            for (int cut = 0; cut < firsts.length; cut++) {
                // The trial key's own weight counts half, which rounds the cut to the nearer side of it.
                long trial = firsts[cut] + bit - 1;
                below[cut] = (before[countBelow(places, trial)] + before[countBelow(places, trial + 1)]) / 2.0;
            }
            ranks.sum(below);
            for (int cut = 0; cut < firsts.length; cut++) {
                firsts[cut] += borne + below[cut] < share * (cut + 1) ? bit : 0;
            }
        }
        return new Partition(curve, firsts);
    }

    /** Cuts the keys of all ranks' sites, in any order, into ranges with about as many sites each. Collective. */
    public static Partition even(Ranks ranks, Grid grid, long[] siteKeys) {
        long[] keys = siteKeys.clone();
        Arrays.sort(keys);
        long[] counts = new long[keys.length];
        int distinct = 0;
        for (long key : keys) {
            if (distinct == 0 || key != keys[distinct - 1]) {
                keys[distinct++] = key;
            }
            counts[distinct - 1]++;
        }
        return weighted(ranks, new SpaceFillingCurve(grid, 0), Arrays.copyOf(keys, distinct), counts, 0);
    }

    /** The indices, in an ascending array of keys, of the leaves that a rank owns. */
    public IntStream ownedBy(int rank, long[] keys) {
        if (curve.strips() > 0) {
            return IntStream.range(0, keys.length).filter(leaf -> owns(rank, keys[leaf]));
        }
        int end = rank == firsts.length ? keys.length : countBelow(keys, firsts[rank]);
        return IntStream.range(rank == 0 ? 0 : countBelow(keys, firsts[rank - 1]), end);
    }

    /** The rank that owns a leaf. */
    public int owner(long key) {
        return countBelow(firsts, curve.place(key) + 1);
    }

    /** The other ranks that own a leaf beside one of a rank's own, ascending. */
    int[] neighbours(int rank, Grid grid, long[] own) {
        BitSet found = new BitSet();
        for (int leaf = 0; leaf < own.length && firsts.length > 0; leaf++) {
            for (int offset = 0; offset < 27; offset++) {
                long key = grid.neighbour(own[leaf], offset / 9 - 1, offset / 3 % 3 - 1, offset % 3 - 1);
                if (key != Grid.OUTSIDE && !owns(rank, key)) {
                    found.set(owner(key));
                }
            }
        }
        return found.stream().toArray();
    }

    /** Whether a rank owns a leaf. This is faster than {@link #owner}. */
    boolean owns(int rank, long key) {
        long place = curve.place(key);
        return (rank == 0 || firsts[rank - 1] <= place) && (rank == firsts.length || place < firsts[rank]);
    }

    /** The rank that owns a cell some levels above the leaves: the owner of its first leaf. */
    int owner(long key, int height) {
        return owner(key << (3 * height));
    }

    /** The number of values below a key. */
    static int countBelow(long[] ascending, long key) {
        // Of thousands of cuts, nearly all lie outside one rank's keys.
        int high = ascending.length == 0 || key <= ascending[0] ? 0 : ascending.length;
        int low = high > 0 && key > ascending[high - 1] ? high : 0;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
