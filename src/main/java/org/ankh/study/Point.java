package org.ankh.study;

import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Algorithm;
import org.ankh.report.Names;

/**
 * One case of a study.
 *
 * @param method as asked for
 */
record Point(Algorithm method, Copies copies, int ranks) {
    /** As {@code --replicate} takes it. */
    String replicate() {
        return copies.a() + "x" + copies.b() + "x" + copies.c();
    }

    @Override
    public String toString() {
        return Names.field(method) + " on " + ranks + (ranks == 1 ? " rank" : " ranks");
    }
}
