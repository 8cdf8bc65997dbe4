package org.ankh.forcefield.topology;

import org.ankh.model.InputException;

/**
 * How often the unit cell is repeated along each of its vectors. Atom i of n in copy (x, y, z) has the global number
 * ((x b + y) c + z) n + i.
 */
public record Copies(int a, int b, int c) {
    /** The unit cell alone. */
    public static final Copies ONE = new Copies(1, 1, 1);

    /** The most copies along one vector. */
    public static final int LIMIT = 100_000;

    public Copies {
        if (Math.min(a, Math.min(b, c)) < 1 || Math.max(a, Math.max(b, c)) > LIMIT) {
            throw new InputException("each number of copies must lie between 1 and " + LIMIT);
        }
    }

    public long count() {
        return (long) a * b * c;
    }

    public int[] counts() {
        return new int[] {a, b, c};
    }
}
