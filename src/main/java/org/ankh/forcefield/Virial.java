package org.ankh.forcefield;

import org.ankh.model.Tally;

/** A running sum of outer products of gradients and separations. */
final class Virial {
    private final Vec x = new Vec();
    private final Vec y = new Vec();
    private final Vec z = new Vec();

    void add(Vec gradient, Vec separation) {
        x.add(gradient.x, separation);
        y.add(gradient.y, separation);
        z.add(gradient.z, separation);
    }

    void add(Virial other) {
        x.add(1, other.x);
        y.add(1, other.y);
        z.add(1, other.z);
    }

    void addTo(Tally tally, double weight) {
        for (int axis = 0; axis < 3; axis++) {
            tally.addVirial(0, axis, weight * x.along(axis));
            tally.addVirial(1, axis, weight * y.along(axis));
            tally.addVirial(2, axis, weight * z.along(axis));
        }
    }
}
