package org.ankh.forcefield.frames;

import org.ankh.model.Tally;
import org.ankh.model.Vec;

/** A running sum of outer products of gradients and separations. */
final class Virial {
    private final Vec x = new Vec();
    private final Vec y = new Vec();
    private final Vec z = new Vec();

    void add(double weight, Vec gradient, Vec separation) {
        x.add(weight * gradient.x, separation);
        y.add(weight * gradient.y, separation);
        z.add(weight * gradient.z, separation);
    }

    void addTo(Tally tally) {
        for (int axis = 0; axis < 3; axis++) {
            tally.addVirial(0, axis, x.along(axis));
            tally.addVirial(1, axis, y.along(axis));
            tally.addVirial(2, axis, z.along(axis));
        }
    }
}
