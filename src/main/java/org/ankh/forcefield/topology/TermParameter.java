package org.ankh.forcefield.topology;

/**
 * An array of numbers that a term of the force field reads, such as the charges or a table of radii. The term declares
 * each of its arrays once. The builder of a force field, the bindings and the exchange between ranks then know the
 * array by its name alone.
 *
 * @param width how many values each atom or row has. A pair has two indices and a scale before these values
 * @param fallback what an atom's values are if the array is not given
 */
public record TermParameter(String name, Layout layout, int width, double fallback) {
    /** The two indices and the scale with which a row of {@link Layout#PAIRS} starts. */
    public static final int PAIR_HEAD = 3;

    /** What the rows of an array stand for. */
    public enum Layout {
        /** A row of any numbers for each atom. */
        NUMBERS,
        /** A row for each atom, of numbers that are not negative. */
        SIZES,
        /** A row for each atom that names other atoms by their indices, up to the first −1. A term has at most one. */
        ATOMS,
        /** Any number of rows that hold for the whole system, and that every rank gives alike. */
        TABLE,
        /** A row for each pair of atoms that has a scale and values of its own. A term has at most one. */
        PAIRS
    }

    /** Any numbers for each atom, which are zero unless given. */
    public static TermParameter numbers(String name, int width) {
        return new TermParameter(name, Layout.NUMBERS, width, 0);
    }

    /** One number for each atom that is not negative, and zero unless given. */
    public static TermParameter sizes(String name) {
        return new TermParameter(name, Layout.SIZES, 1, 0);
    }

    /** Up to {@code width} other atoms for each atom. */
    public static TermParameter atoms(String name, int width) {
        return new TermParameter(name, Layout.ATOMS, width, -1);
    }

    public static TermParameter table(String name, int width) {
        return new TermParameter(name, Layout.TABLE, width, 0);
    }

    /** Pairs with {@code width} values after their scale. */
    public static TermParameter pairs(String name, int width) {
        return new TermParameter(name, Layout.PAIRS, width, 0);
    }

    /** Whether the array has a row for each atom. */
    public boolean perAtom() {
        return layout != Layout.TABLE && layout != Layout.PAIRS;
    }

    /** The length of a row as a caller gives it. */
    public int rowLength() {
        return layout == Layout.PAIRS ? PAIR_HEAD + width : width;
    }
}
