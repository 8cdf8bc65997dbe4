package org.ankh.projection;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Placement;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Lattice;

/**
 * The atoms of a tiled system on a grid of leaves. The copies are numbered as {@link Copies} says. A position is
 * computed when it is needed, and never stored.
 *
 * @param summed the atoms of the unit cell that the Coulomb engine sums
 */
record TiledAtoms(Configuration unit, Copies copies, Placement placement, BitSet summed) {
    /** Takes the number of a copy, and an atom of the unit cell. */
    interface Visitor {
        void accept(int copy, int atom);
    }

    /** The occupied leaves by ascending key, and the number of atoms in each. */
    record Occupancy(long[] keys, long[] populations) {
        Occupancy part(IntStream leaves) {
            int[] chosen = leaves.toArray();
            return new Occupancy(
                    Arrays.stream(chosen).mapToLong(leaf -> keys[leaf]).toArray(),
                    Arrays.stream(chosen).mapToLong(leaf -> populations[leaf]).toArray());
        }
    }

    long count() {
        return copies.count() * unit.topology().atoms();
    }

    /** Visits every copy of each atom that the Coulomb engine sums. */
    void forEachSummed(Visitor visitor) {
        for (int copy = 0; copy < copies.count(); copy++) {
            for (int atom = summed.nextSetBit(0); atom >= 0; atom = summed.nextSetBit(atom + 1)) {
                visitor.accept(copy, atom);
            }
        }
    }

    /** The key of the leaf that holds an atom of a copy. The position has the same bits as in a real run. */
    long leaf(int copy, int atom) {
        int a = layer(copy, LatticeShift.NONE, 0);
        int b = layer(copy, LatticeShift.NONE, 1);
        int c = layer(copy, LatticeShift.NONE, 2);
        Lattice lattice = unit.cell().lattice();
        return placement.key(
                unit.positions().column(0)[atom] + lattice.cartesian(0, a, b, c),
                unit.positions().column(1)[atom] + lattice.cartesian(1, a, b, c),
                unit.positions().column(2)[atom] + lattice.cartesian(2, a, b, c));
    }

    /** The copy that lies a {@link LatticeShift} of whole unit cells away from another, wrapped into the tiled cell. */
    int shifted(int copy, int shift) {
        int a = Math.floorMod(layer(copy, shift, 0), copies.a());
        int b = Math.floorMod(layer(copy, shift, 1), copies.b());
        return (a * copies.b() + b) * copies.c() + Math.floorMod(layer(copy, shift, 2), copies.c());
    }

    /** The periodic image of the tiled cell that such a shift leads into. */
    int image(int copy, int shift) {
        return LatticeShift.of(
                Math.floorDiv(layer(copy, shift, 0), copies.a()),
                Math.floorDiv(layer(copy, shift, 1), copies.b()),
                Math.floorDiv(layer(copy, shift, 2), copies.c()));
    }

    private int layer(int copy, int shift, int index) {
        int own = index == 0
                ? copy / copies.c() / copies.b()
                : index == 1 ? copy / copies.c() % copies.b() : copy % copies.c();
        return own + LatticeShift.along(shift, index);
    }

    /** The most leaves that can be occupied. */
    long mostLeaves() {
        return Math.min(placement.grid().cells(), count());
    }

    /** Counts the atoms that the engine sums into their leaves. */
    Occupancy occupancy() {
        KeyIndex leaves = new KeyIndex();
        int[] counts = new int[Math.toIntExact(mostLeaves())];
        forEachSummed((copy, atom) -> counts[leaves.add(leaf(copy, atom))]++);
        long[] keys = leaves.sorted();
        return new Occupancy(
                keys, Arrays.stream(keys).map(key -> counts[leaves.find(key)]).toArray());
    }
}
