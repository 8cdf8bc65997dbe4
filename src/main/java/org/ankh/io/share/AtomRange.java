package org.ankh.io.share;

import org.ankh.forcefield.description.AtomStorage;

/**
 * The atoms of a frame that this rank reads and keeps: from {@code first} up to {@code end}, counted from 0.
 *
 * @param stride the atoms that each rank has, except the last ones; 0 if every rank has all
 */
public record AtomRange(int total, int first, int end, int stride) implements AtomStorage {
    public static AtomRange all(int total) {
        return new AtomRange(total, 0, total, 0);
    }

    public boolean whole() {
        return stride == 0;
    }

    public int count() {
        return end - first;
    }

    public boolean holds(int atom) {
        return atom >= first && atom < end;
    }

    /** The rank that keeps an atom of a divided frame. */
    @Override
    public int storingRank(long atom) {
        return (int) atom / stride;
    }

    @Override
    public int row(long atom) {
        return (int) atom - first;
    }

    /** The rows to allocate at first. This is bounded, since a damaged file may announce any number of atoms. */
    public int capacity() {
        return Math.min(count(), 1 << 17);
    }
}
