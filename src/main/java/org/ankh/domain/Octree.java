package org.ankh.domain;

import java.util.ArrayList;
import java.util.List;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Tag;

/**
 * The occupied cells that a rank owns, from its leaves up to the roots, along which the FMM runs M2M and L2L. Levels
 * are counted by <em>height</em> above the leaves. A cell belongs to the owner of its first leaf, so at most one of a
 * rank's cells on each level has children on other ranks.
 *
 * <p>Every cell has a <em>slot</em>, its place in the arrays of modified charges and potentials. The leaves come first.
 * Each level has the own cells by ascending key, and then the other ranks' children of own parents.
 */
public final class Octree {
    private final KeyIndex index = new KeyIndex();
    private final int[] firsts;
    private final int[] ends;
    private final int[] firstChildren;
    private final List<int[]> children = new ArrayList<>();
    private final List<ExchangePattern> upward = new ArrayList<>();
    private final List<ExchangePattern> downward = new ArrayList<>();
    private final int slots;

    /** Collective. The keys are this rank's occupied leaves, ascending. */
    Octree(Ranks ranks, int depth, Partition partition, long[] own) {
        firsts = new int[depth + 1];
        ends = new int[depth + 1];
        firstChildren = new int[depth];
        long[] keys = own;
        for (int height = 0; height <= depth; height++) {
            firsts[height] = index.size();
            for (long key : keys) {
                index.add(tagged(key, height));
            }
            ends[height] = index.size();
            if (height < depth) {
                keys = parents(ranks, partition, height);
            }
        }
        slots = index.size();
    }

    private long[] parents(Ranks ranks, Partition partition, int height) {
        ExchangePattern.Keys offered = new ExchangePattern.Keys();
        firstChildren[height] = firsts[height];
        for (int slot = firsts[height]; slot < ends[height]; slot++) {
            int owner = partition.owner(key(slot) >> 3, height + 1);
            if (owner != ranks.rank()) {
                offered.add(owner, index.key(slot));
                firstChildren[height] = slot + 1;
            }
        }
        upward.add(ExchangePattern.offer(ranks, Tag.CHILDREN, offered, index));
        downward.add(upward.get(height).reversed());
        KeyIndex parents = new KeyIndex();
        for (int slot = firsts[height]; slot < index.size(); slot++) {
            if (partition.owner(key(slot) >> 3, height + 1) == ranks.rank()) {
                parents.add(key(slot) >> 3);
            }
        }
        long[] keys = parents.sorted();
        int[] table = new int[8 * keys.length];
        for (int i = 0; i < table.length; i++) {
            table[i] = find(keys[i / 8] << 3 | i % 8, height);
        }
        children.add(table);
        return keys;
    }

    public int depth() {
        return firsts.length - 1;
    }

    /** The number of slots of own cells and their children. The essential tree's other cells follow. */
    public int slots() {
        return slots;
    }

    /** The first slot of a level's own cells. */
    public int first(int height) {
        return firsts[height];
    }

    /** The slot after a level's own cells. */
    public int end(int height) {
        return ends[height];
    }

    /**
     * The first slot of a level whose parent this rank owns. All such children follow by ascending key, up to the
     * {@link #first} slot of the next level; those from {@link #end} on are other ranks' cells.
     */
    public int firstChild(int height) {
        return firstChildren[height];
    }

    /** The Morton key of a cell among those of its level. */
    public long key(int slot) {
        long tagged = index.key(slot);
        return tagged - Long.highestOneBit(tagged);
    }

    /** The slot of an own cell's child, whose octant has the bits x, y, z; or {@link KeyIndex#ABSENT}. */
    public int child(int height, int slot, int octant) {
        return children.get(height - 1)[8 * (slot - firsts[height]) + octant];
    }

    /** The exchange that sends a level's cells to the other ranks that own their parents. */
    public ExchangePattern upward(int height) {
        return upward.get(height);
    }

    /** The reverse of {@link #upward}. */
    public ExchangePattern downward(int height) {
        return downward.get(height);
    }

    int find(long key, int height) {
        return index.find(tagged(key, height));
    }

    KeyIndex index() {
        return index;
    }

    /** A Morton key with a leading bit that marks its level, so that one index can hold all levels. */
    static long tagged(long key, int height) {
        return key | 1L << (3 * (Morton.BITS - height));
    }
}
