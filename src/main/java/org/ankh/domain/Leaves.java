package org.ankh.domain;

/**
 * The occupied leaves that a rank holds, and the rows of their sites. Its own leaves come first, by ascending Morton
 * key. Its halo follows: the other ranks' leaves at a {@linkplain Grid#forward forward} offset, within reach, of an own
 * leaf. The rows of a leaf are in an order that does not depend on the rank that holds them.
 */
public final class Leaves {
    private final Grid grid;
    private final int reach;
    private final KeyIndex index;
    private final int own;
    private final int[] starts;

    /** Leaves without sites; {@link #starts} gives them some. */
    public Leaves(Grid grid, int reach, KeyIndex index, int own) {
        this.grid = grid;
        this.reach = reach;
        this.index = index;
        this.own = own;
        this.starts = new int[index.size() + 1];
    }

    public Grid grid() {
        return grid;
    }

    /** Leaves up to this many cells apart on every axis are near. */
    public int reach() {
        return reach;
    }

    /** The number of own leaves. */
    public int own() {
        return own;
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

    /** Leaf i has the rows from {@code starts[i]} up to {@code starts[i + 1]}. Binning rewrites the array in place. */
    public int[] starts() {
        return starts;
    }

    public int population(int leaf) {
        return starts[leaf + 1] - starts[leaf];
    }
}
