package org.ankh.study;

import org.ankh.forcefield.topology.Copies;
import org.ankh.report.Names;
import org.ankh.solver.Method;

/**
 * One case of a study: a method on some ranks, for some copies of the cell.
 *
 * @param method as asked for, so possibly {@code auto}
 */
record ScalingCase(Method method, Copies copies, int ranks) {
    /** The copies as {@code --replicate} takes them. */
    String replicate() {
        return copies.a() + "x" + copies.b() + "x" + copies.c();
    }

    @Override
    public String toString() {
        return Names.of(method) + " on " + ranks + (ranks == 1 ? " rank" : " ranks");
    }
}
