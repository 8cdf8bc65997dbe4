package org.ankh.forcefield;

import org.ankh.comm.Workers;
import org.ankh.forcefield.topology.Shift;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/**
 * The numbering of a tiled system. A tile is a translation by whole vectors of the unit cell, packed into a
 * non-negative long. Tiles outside the copies are periodic images.
 */
record Tiling(int unitAtoms, Copies copies) {
    private static final int BITS = 21;
    private static final int BIAS = 1 << (BITS - 1);

    long atoms() {
        return copies.count() * unitAtoms;
    }

    static long tile(int a, int b, int c) {
        return ((long) (a + BIAS) << (2 * BITS)) | ((long) (b + BIAS) << BITS) | (c + BIAS);
    }

    /** A tile's multiple of one vector. */
    static int along(long tile, int index) {
        return (int) ((tile >> ((2 - index) * BITS)) & (2 * BIAS - 1)) - BIAS;
    }

    /** The tile at a {@link Shift} from another, which may be an image. */
    static long shifted(long tile, int shift) {
        return tile(
                along(tile, 0) + Shift.along(shift, 0),
                along(tile, 1) + Shift.along(shift, 1),
                along(tile, 2) + Shift.along(shift, 2));
    }

    /** The copy at a translation from a tile. */
    long wrapped(long tile, long a, long b, long c) {
        return tile(
                Math.floorMod(along(tile, 0) + a, copies.a()),
                Math.floorMod(along(tile, 1) + b, copies.b()),
                Math.floorMod(along(tile, 2) + c, copies.c()));
    }

    /** The global number of an atom of a tile, or of the atom that it is an image of. */
    long number(long tile, int atom) {
        long copy = wrapped(tile, 0, 0, 0);
        return (((long) along(copy, 0) * copies.b() + along(copy, 1)) * copies.c() + along(copy, 2)) * unitAtoms + atom;
    }

    int atom(long number) {
        return (int) (number % unitAtoms);
    }

    long tileOf(long number) {
        long copy = number / unitAtoms;
        long column = copy / copies.c();
        return tile((int) (column / copies.b()), (int) (column % copies.b()), (int) (copy % copies.c()));
    }

    Cell cell(Cell unit) {
        return copies.count() == 1 ? unit : Cell.of(unit.lattice().scaled(copies.a(), copies.b(), copies.c()));
    }

    /** One Cartesian component of a tile's translation. */
    static double offset(Lattice unit, long tile, int axis) {
        return unit.cartesian(axis, along(tile, 0), along(tile, 1), along(tile, 2));
    }

    Table positions(long[] numbers, Configuration unit, Workers workers) {
        Table positions = new Table(3, numbers.length);
        workers.forRanges(numbers.length, Loops.GRAIN, (worker, from, to) -> {
            for (int row = from; row < to; row++) {
                long tile = tileOf(numbers[row]);
                int atom = atom(numbers[row]);
                for (int axis = 0; axis < 3; axis++) {
                    positions.column(axis)[row] = unit.positions().column(axis)[atom]
                            + offset(unit.cell().lattice(), tile, axis);
                }
            }
        });
        return positions;
    }
}
