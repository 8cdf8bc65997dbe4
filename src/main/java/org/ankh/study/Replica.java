package org.ankh.study;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Placement;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.model.Cell;
import org.ankh.model.Table;

/** A tiled system on a grid of leaves. Its atoms are visited one at a time, and never stored. */
record Replica(Configuration unit, Copies copies, Placement placement, IntPredicate active) {
    /** Names the box that holds a point. */
    interface Locator {
        long key(double x, double y, double z);
    }
    /** The occupied leaves by ascending key, and the atoms in each. */
    record Census(long[] keys, long[] populations) {
        Census part(IntStream leaves) {
            int[] chosen = leaves.toArray();
            return new Census(
                    Arrays.stream(chosen).mapToLong(leaf -> keys[leaf]).toArray(),
                    Arrays.stream(chosen).mapToLong(leaf -> populations[leaf]).toArray());
        }
    }

    /** Takes a copy's multiples of the cell's vectors. */
    interface CopyVisitor {
        void visit(int a, int b, int c);
    }

    Cell cell() {
        return new Tiling(unitAtoms(), copies).cell(unit.cell());
    }

    long atoms() {
        return copies.count() * unitAtoms();
    }

    /** A number for each atom of each copy. */
    long index(int a, int b, int c, int atom) {
        return (((long) a * copies.b() + b) * copies.c() + c) * unitAtoms() + atom;
    }

    int unitAtoms() {
        return unit.topology().atoms();
    }

    void forEachCopy(CopyVisitor visitor) {
        for (int a = 0; a < copies.a(); a++) {
            for (int b = 0; b < copies.b(); b++) {
                for (int c = 0; c < copies.c(); c++) {
                    visitor.visit(a, b, c);
                }
            }
        }
    }

    /** The leaf of an atom of a copy. */
    long key(int a, int b, int c, int atom) {
        return key(placement::key, a, b, c, atom);
    }

    /** The position has the same bits as in a real run. */
    long key(Locator boxes, int a, int b, int c, int atom) {
        Table positions = unit.positions();
        return boxes.key(
                positions.column(0)[atom] + unit.cell().lattice().cartesian(0, a, b, c),
                positions.column(1)[atom] + unit.cell().lattice().cartesian(1, a, b, c),
                positions.column(2)[atom] + unit.cell().lattice().cartesian(2, a, b, c));
    }

    /** The most leaves that can be occupied. */
    long mostLeaves() {
        return Math.min(placement.grid().cells(), atoms());
    }

    /** Of the active atoms, which are those that the engine sums. */
    Census census() {
        KeyIndex leaves = new KeyIndex();
        int[] counts = new int[Math.toIntExact(mostLeaves())];
        forEachCopy((a, b, c) -> {
            for (int atom = 0; atom < unitAtoms(); atom++) {
                if (active.test(atom)) {
                    counts[leaves.add(key(a, b, c, atom))]++;
                }
            }
        });
        long[] keys = leaves.sorted();
        return new Census(
                keys, Arrays.stream(keys).map(key -> counts[leaves.find(key)]).toArray());
    }
}
