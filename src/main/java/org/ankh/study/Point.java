package org.ankh.study;

import java.util.Locale;
import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Algorithm;

/**
 * One case of a study.
 *
 * @param method as asked for
 */
record Point(Algorithm method, Copies copies, int ranks) {
    /** How options and results spell a constant. */
    static String spelt(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** As {@code --replicate} takes it. */
    String replicate() {
        return copies.a() + "x" + copies.b() + "x" + copies.c();
    }

    @Override
    public String toString() {
        return spelt(method) + " on " + ranks + (ranks == 1 ? " rank" : " ranks");
    }
}
