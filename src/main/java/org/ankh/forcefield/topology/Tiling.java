package org.ankh.forcefield.topology;

import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/** Numbers and places the atoms of a system that is made of {@link Copies} of one cell, as with {@code --replicate}. */
public record Tiling(int unitAtoms, Copies copies) {
    public long atoms() {
        return copies.count() * unitAtoms;
    }

    /** The atom of the unit cell that a global number is a copy of. */
    public int atom(long number) {
        return (int) (number % unitAtoms);
    }

    /**
     * The global number of an atom of the unit cell, in the copy that lies at a {@link LatticeShift} from the copy of
     * the atom {@code other}.
     */
    public long number(long other, int shift, int atom) {
        long a = Math.floorMod(along(other, 0) + LatticeShift.along(shift, 0), copies.a());
        long b = Math.floorMod(along(other, 1) + LatticeShift.along(shift, 1), copies.b());
        long c = Math.floorMod(along(other, 2) + LatticeShift.along(shift, 2), copies.c());
        return ((a * copies.b() + b) * copies.c() + c) * unitAtoms + atom;
    }

    /** The multiple of one vector by which an atom's copy is translated. */
    private int along(long number, int index) {
        long copy = number / unitAtoms;
        return (int)
                (index == 0
                        ? copy / copies.c() / copies.b()
                        : index == 1 ? copy / copies.c() % copies.b() : copy % copies.c());
    }

    /** The tiled cell. Throws {@link InputException} for copies of an open system. */
    public Cell cell(Cell unit) {
        if (copies.count() > 1 && !unit.periodic()) {
            throw new InputException("only a periodic cell can be replicated, and this system has an open boundary");
        }
        if (copies.c() > 1 && unit.isSlab()) {
            throw new InputException("a slab is replicated along its two periodic vectors, as AxBx1");
        }
        return new Cell(unit.periods(), unit.lattice().scaled(copies.a(), copies.b(), copies.c()));
    }

    /** Writes x, y, z of each of some atoms in turn, given the positions in the unit cell. */
    public void place(Cell unit, Table unitPositions, long[] numbers, double[] positions) {
        double[] offset = new double[3];
        long first = -unitAtoms;
        for (int row = 0; row < numbers.length; row++) {
            long number = numbers[row];
            if (number < first || number >= first + unitAtoms) {
                first = number - atom(number);
                for (int axis = 0; axis < 3; axis++) {
                    offset[axis] = unit.lattice().cartesian(axis, along(number, 0), along(number, 1), along(number, 2));
                }
            }
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * row + axis] = unitPositions.column(axis)[(int) (number - first)] + offset[axis];
            }
        }
    }
}
