package org.ankh.domain;

import java.util.Arrays;

/**
 * A hash table that numbers distinct non-negative keys in the order in which they are added. It finds the leaf or the
 * octree slot that belongs to a Morton key.
 */
public final class KeyIndex {
    /** The index of a key that was never added. */
    public static final int ABSENT = -1;

    private long[] keys = new long[4];
    private int[] slots = emptySlots(16);
    private int size;

    public int size() {
        return size;
    }

    public long key(int index) {
        return keys[index];
    }

    public int find(long key) {
        return slots[slot(key)];
    }

    /** Returns the key's index, adding the key if it is new. */
    public int add(long key) {
        int slot = slot(key);
        if (slots[slot] != ABSENT) {
            return slots[slot];
        }
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            slots = emptySlots(4 * keys.length);
            for (int i = 0; i < size; i++) {
                slots[slot(keys[i])] = i;
            }
            slot = slot(key);
        }
        keys[size] = key;
        slots[slot] = size;
        return size++;
    }

    /** All the keys, ascending. */
    public long[] sorted() {
        long[] result = Arrays.copyOf(keys, size);
        Arrays.sort(result);
        return result;
    }

    private int slot(long key) {
        int mask = slots.length - 1;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        while (slots[slot] != ABSENT && keys[slots[slot]] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private static int[] emptySlots(int count) {
        int[] result = new int[count];
        Arrays.fill(result, ABSENT);
        return result;
    }
}
