package org.ankh.forcefield;

import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * The derivatives of the energy that an atom's pairs add up to, and the virial of all the pairs so far. Each pair is
 * visited from both of its atoms, so no loop writes to a partner's row.
 */
final class Load {
    /** The first column of the torque in a table of loads, after the gradient. */
    static final int TORQUE = 3;

    private final Vec gradient = new Vec();
    final Vec torque = new Vec();

    /** dE/dμ and dE/dΘ. */
    final Multipole slope = new Multipole();

    private final Virial virial = new Virial();

    /** Adds a pair's gradient on this atom, and half of its virial; r leads to the partner. */
    void push(Vec pairGradient, Vec r) {
        gradient.add(1, pairGradient);
        virial.add(-0.5, pairGradient, r);
    }

    /** Adds r a + a r to dE/dΘ. */
    void addSymmetric(Vec r, Vec a) {
        slope.xx += 2 * r.x * a.x;
        slope.yy += 2 * r.y * a.y;
        slope.zz += 2 * r.z * a.z;
        slope.xy += r.x * a.y + r.y * a.x;
        slope.xz += r.x * a.z + r.z * a.x;
        slope.yz += r.y * a.z + r.z * a.y;
    }

    /** Adds the gradient and the torque, dE/dμ × μ + 2 Σk (dE/dΘ)k × Θk over columns k. Starts the next atom. */
    void commit(Multipole own, Table loads, int row) {
        Multipole h = slope;
        torque.addCross(h.dipole, own.dipole);
        torque.x += 2 * (h.xy * own.xz - h.xz * own.xy + (h.yy - h.zz) * own.yz - h.yz * (own.yy - own.zz));
        torque.y += 2 * (h.yz * own.xy - h.xy * own.yz + (h.zz - h.xx) * own.xz - h.xz * (own.zz - own.xx));
        torque.z += 2 * (h.xz * own.yz - h.yz * own.xz + (h.xx - h.yy) * own.xy - h.xy * (own.xx - own.yy));
        torque.addTo(loads, TORQUE, row);
        torque.clear();
        h.dipole.clear();
        h.xx = 0;
        h.yy = 0;
        h.zz = 0;
        h.xy = 0;
        h.xz = 0;
        h.yz = 0;
        gradient.addTo(loads, 0, row);
        gradient.clear();
    }

    void finish(Tally tally) {
        virial.addTo(tally);
    }
}
