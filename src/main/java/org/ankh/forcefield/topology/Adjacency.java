package org.ankh.forcefield.topology;

import java.util.Arrays;

/**
 * For each atom a list of other atoms or of their periodic images, such as its bonded atoms or those of its local
 * frame. The lists are stored end to end, and the entries from {@code start(atom)} up to {@code end(atom)} belong to
 * one atom. The record takes the arrays over.
 *
 * @param shifts may stop early: those that it lacks are zero
 */
public record Adjacency(int[] ends, int[] atoms, int[] shifts) {
    /** An empty list for every atom. */
    public static final Adjacency NONE = new Adjacency(new int[0], new int[0], new int[0]);

    public int start(int atom) {
        return atom == 0 ? 0 : end(atom - 1);
    }

    public int end(int atom) {
        return ends.length == 0 ? 0 : ends[atom];
    }

    /** The number of entries of all atoms. */
    public int size() {
        return atoms.length;
    }

    /** The atom that an entry points to. */
    public int atom(int entry) {
        return atoms[entry];
    }

    /** The {@link LatticeShift} from that atom to the image meant. */
    public int shift(int entry) {
        return entry < shifts.length ? shifts[entry] : LatticeShift.NONE;
    }

    /** Whether the list of one atom holds an image of another. */
    public boolean contains(int owner, int member, int image) {
        return find(owner, member, image) >= 0;
    }

    /** The entry of an image in the list of an atom, or -1. */
    public int find(int owner, int member, int image) {
        for (int entry = start(owner); entry < end(owner); entry++) {
            if (atoms[entry] == member && shift(entry) == image) {
                return entry;
            }
        }
        return -1;
    }

    /** Collects the lists atom by atom. */
    public static final class Builder {
        private final int[] ends;
        private int[] atoms = new int[16];
        private int[] shifts = new int[0];
        private int size;
        private int finished;

        public Builder(int atomCount) {
            ends = new int[atomCount];
        }

        /** Appends to the current atom's list and returns the entry. */
        public int add(int atom, int shift) {
            if (size == atoms.length) {
                atoms = Arrays.copyOf(atoms, size + size / 2);
            }
            if (shift != LatticeShift.NONE) {
                shifts = size < shifts.length ? shifts : Arrays.copyOf(shifts, atoms.length);
                shifts[size] = shift;
            }
            atoms[size] = atom;
            return size++;
        }

        int size() {
            return size;
        }

        /** Whether the current atom's list has an image. */
        public boolean holds(int atom, int shift) {
            for (int entry = finished == 0 ? 0 : ends[finished - 1]; entry < size; entry++) {
                if (atoms[entry] == atom && (entry < shifts.length ? shifts[entry] : LatticeShift.NONE) == shift) {
                    return true;
                }
            }
            return false;
        }

        public void finishAtom() {
            ends[finished++] = size;
        }

        public Adjacency build() {
            return new Adjacency(ends, Arrays.copyOf(atoms, size), shifts);
        }
    }
}
