package org.ankh.domain;

/**
 * The occupied leaves that a rank holds, and which rows of the sorted sites lie in each. The rank's own leaves come
 * first, by ascending Morton key. The leaves of its {@link Halo} follow: the other ranks' leaves at a {@linkplain
 * Grid#forwardOffsets forward} offset, within reach, of an own leaf. The sites of a leaf are in an order that does not
 * depend on the rank that holds them.
 *
 * @param reach leaves up to this many cells apart on every axis are near
 * @param own the number of own leaves
 * @param starts leaf i has the rows from {@code starts[i]} up to {@code starts[i + 1]}. Binning rewrites it in place
 */
public record Leaves(Grid grid, int reach, KeyIndex index, int own, int[] starts) {
    /** Empty leaves. Writing to {@link #starts} gives them their rows. */
    public Leaves(Grid grid, int reach, KeyIndex index, int own) {
        this(grid, reach, index, own, new int[index.size() + 1]);
    }

    /**
     * What the sites of a leaf ascend in: the projection of the offset from the leaf's centre on a unit vector. The
     * vector is along (π, e, 1), so that no crystal plane is normal to it.
     */
    public static double sortKey(double x, double y, double z) {
        return 0.73521678928050 * x + 0.63615072310395 * y + 0.23402677251629 * z;
    }

    /** The number of own and halo leaves. */
    public int size() {
        return index.size();
    }

    public long key(int leaf) {
        return index.key(leaf);
    }

    /** The leaf with a key from {@link Grid#key}, or {@link KeyIndex#ABSENT} if this rank holds none. */
    public int find(long key) {
        return index.find(key);
    }

    /** The most sites in one of the own leaves. */
    public int largestPopulation() {
        int largest = 0;
        for (int leaf = 0; leaf < own; leaf++) {
            largest = Math.max(largest, population(leaf));
        }
        return largest;
    }

    public int population(int leaf) {
        return starts[leaf + 1] - starts[leaf];
    }
}
