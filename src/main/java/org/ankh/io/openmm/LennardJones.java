package org.ankh.io.openmm;

import org.jspecify.annotations.Nullable;

/**
 * The Lennard-Jones term of one pair as repulsion/r¹² − attraction/r⁶, in OpenMM's nm and kJ/mol. In this form the
 * terms that several forces give to a pair add up. Both factors are positive, or both are zero.
 */
record LennardJones(double repulsion, double attraction) {
    static final LennardJones NONE = new LennardJones(0, 0);

    static LennardJones of(double sigma, double epsilon) {
        double sixth = Math.pow(sigma, 6);
        return new LennardJones(4 * epsilon * sixth * sixth, 4 * epsilon * sixth);
    }

    /** The term that the inverse powers of a sum make up, or null if they are not those of a well. */
    static @Nullable LennardJones of(PowerSum sum) {
        LennardJones term = new LennardJones(sum.factor(-12), 0 - sum.factor(-6));
        boolean well = term.vanishes() || (term.repulsion > 0 && term.attraction > 0);
        return well && sum.exact() && sum.without(-12).without(-6).lowestExponent() >= 0 ? term : null;
    }

    boolean vanishes() {
        return repulsion == 0 && attraction == 0;
    }

    /** The distance of least energy, in Å. */
    double distance() {
        return vanishes() ? 0 : XmlFile.NANOMETRE * Math.pow(2 * repulsion / attraction, 1.0 / 6);
    }

    /** The depth of the well, in kcal/mol. */
    double epsilon() {
        return vanishes() ? 0 : attraction * attraction / (4 * repulsion) / XmlFile.KILOJOULES;
    }
}
