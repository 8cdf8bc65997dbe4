package org.ankh.testing;

import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationModel;

/** The damping of a pair, by its definition. */
public final class Dampings {
    private Dampings() {}

    public static Damping between(PolarizationModel model, int first, int second) {
        Polarizability one = model.of(first);
        Polarizability two = model.of(second);
        Damping replaced = model.special(one.pairClass(), two.pairClass());
        return replaced != null
                ? replaced
                : new Damping(
                        Damping.combine(one.damping().thole(), two.damping().thole()),
                        Damping.combine(one.damping().direct(), two.damping().direct()));
    }
}
