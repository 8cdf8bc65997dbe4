package org.ankh.forcefield.description;

import java.util.Arrays;
import org.ankh.domain.KeyIndex;

/**
 * A map from the global indices of atoms to numbers that are not negative, such as rows or ranks. Consecutive indices
 * share a page, which keeps the hash table small.
 */
public final class IndexMap {
    /** The value of an index that has none. */
    public static final int ABSENT = -1;

    private static final int PAGE_BITS = 4;

    private final KeyIndex pages = new KeyIndex();

    /** Each value plus one. */
    private int[] slots = new int[0];

    public int get(long index) {
        int page = pages.find(index >>> PAGE_BITS);
        return page == KeyIndex.ABSENT ? ABSENT : slots[slot(page, index)] - 1;
    }

    /** Returns the value that the index has already, or else sets it and returns {@link #ABSENT}. */
    public int putIfAbsent(long index, int value) {
        int slot = slot(pages.add(index >>> PAGE_BITS), index);
        if (slot >= slots.length) {
            slots = Arrays.copyOf(slots, (pages.size() + pages.size() / 2) << PAGE_BITS);
        }
        int known = slots[slot] - 1;
        slots[slot] = (known == ABSENT ? value : known) + 1;
        return known;
    }

    private static int slot(int page, long index) {
        return (page << PAGE_BITS) | ((int) index & ((1 << PAGE_BITS) - 1));
    }
}
