package org.ankh.forcefield;

/** One set of induced dipoles at the two sites of a {@link Pair}. */
final class InducedPair {
    final Vec own = new Vec();
    final Vec other = new Vec();

    /** The derivative of the energy by {@link #own}, summed over the atom's pairs. */
    final Vec slope = new Vec();

    private final Vec gradient = new Vec();

    /** Adds the derivatives of sign × (B1 μi·μk − B2 μi·r μk·r). */
    void addMutualLoad(double sign, Radial b, Vec r, Load load) {
        double air = sign * own.dot(r);
        double akr = other.dot(r);
        gradient.set(sign * b.b2 * own.dot(other) - b.b3 * air * akr, r, b.b2 * air, other);
        gradient.add(sign * b.b2 * akr, own);
        load.push(gradient, r);
        slope.add(-sign * b.b2 * akr, r);
        slope.add(sign * b.b1, other);
    }

    /** Adds the torque on the atom's induced dipole, and starts the next atom. */
    void commit(Load load) {
        load.torque.addCross(slope, own);
        slope.clear();
    }
}
