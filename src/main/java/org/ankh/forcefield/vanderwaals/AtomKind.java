package org.ankh.forcefield.vanderwaals;

import java.util.Arrays;
import org.ankh.parallel.Message;

/** All of an atom's parameters that decide its wells. Atoms of one kind share a row of the kernels' lookup table. */
final class AtomKind {
    private static final int RADIUS = 0;
    private static final int EPSILON = 1;

    /** The same two for pairs that are three bonds apart. */
    private static final int ONE_FOUR = 2;

    private static final int FACTOR = 4;
    private static final int TYPE = 5;
    private static final int ALCHEMICAL = 6;
    private static final int VALUES = 7;

    private final double[] values;

    /** The sizes are the radius and epsilon, and then those for 1-4 pairs. The type is {@link TypePairs#relevant}. */
    AtomKind(double[] sizes, double factor, int type, boolean alchemical) {
        values = Arrays.copyOf(sizes, VALUES);
        values[FACTOR] = factor;
        values[TYPE] = type;
        values[ALCHEMICAL] = alchemical ? 1 : 0;
    }

    /** Reads what {@link #write} wrote. */
    AtomKind(Message message) {
        values = new double[VALUES];
        message.next(values, 0, VALUES);
    }

    void write(Message message) {
        message.put(values, 0, VALUES);
    }

    double radius(boolean oneFour) {
        return values[oneFour ? ONE_FOUR + RADIUS : RADIUS];
    }

    double epsilon(boolean oneFour) {
        return values[oneFour ? ONE_FOUR + EPSILON : EPSILON];
    }

    double factor() {
        return values[FACTOR];
    }

    int type() {
        return (int) values[TYPE];
    }

    boolean alchemical() {
        return values[ALCHEMICAL] != 0;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof AtomKind kind && Arrays.equals(values, kind.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }
}
