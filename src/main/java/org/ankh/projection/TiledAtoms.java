package org.ankh.projection;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Placement;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/**
 * The atoms of a tiled system on a grid of leaves. They are numbered as {@link Copies} says, and each position is
 * computed when it is needed, so that a hundred million atoms take no memory.
 *
 * @param cell that of all the copies together
 * @param summed whether the Coulomb engine sums an atom of the unit cell
 */
record TiledAtoms(Configuration unit, Copies copies, Cell cell, Placement placement, IntPredicate summed) {
    /** Gives the key of the cell of some grid that holds a point. */
    interface Locator {
        long key(double x, double y, double z);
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

    void forEach(LongConsumer action) {
        LongStream.range(0, count()).forEach(action);
    }

    /** The atom of the unit cell of which this atom is a copy. */
    int original(long atom) {
        return (int) (atom % unit.topology().atoms());
    }

    boolean isSummed(long atom) {
        return summed.test(original(atom));
    }

    /**
     * The number of the copy of {@code other} that lies a {@link LatticeShift} of whole cells away from an atom's copy.
     */
    long shifted(long atom, int shift, int other) {
        long copy = atom / unit.topology().atoms();
        long a = Math.floorMod(copy / copies.c() / copies.b() + LatticeShift.along(shift, 0), copies.a());
        long b = Math.floorMod(copy / copies.c() + LatticeShift.along(shift, 1), copies.b());
        long c = Math.floorMod(copy + LatticeShift.along(shift, 2), copies.c());
        return ((a * copies.b() + b) * copies.c() + c) * unit.topology().atoms() + other;
    }

    /** The key of the leaf that holds an atom. */
    long leaf(long atom) {
        return locate(placement::key, atom);
    }

    /** The position that the grid sees has the same bits as in a real run. */
    long locate(Locator grid, long atom) {
        long copy = atom / unit.topology().atoms();
        int a = (int) (copy / copies.c() / copies.b());
        int b = (int) (copy / copies.c() % copies.b());
        int c = (int) (copy % copies.c());
        Table positions = unit.positions();
        Lattice lattice = unit.cell().lattice();
        return grid.key(
                positions.column(0)[original(atom)] + lattice.cartesian(0, a, b, c),
                positions.column(1)[original(atom)] + lattice.cartesian(1, a, b, c),
                positions.column(2)[original(atom)] + lattice.cartesian(2, a, b, c));
    }

    /** The most leaves that can be occupied. */
    long mostLeaves() {
        return Math.min(placement.grid().cells(), count());
    }

    /** Counts the atoms that the engine sums into their leaves. */
    Occupancy occupancy() {
        KeyIndex leaves = new KeyIndex();
        int[] counts = new int[Math.toIntExact(mostLeaves())];
        forEach(atom -> {
            if (isSummed(atom)) {
                counts[leaves.add(leaf(atom))]++;
            }
        });
        long[] keys = leaves.sorted();
        return new Occupancy(
                keys, Arrays.stream(keys).map(key -> counts[leaves.find(key)]).toArray());
    }
}
