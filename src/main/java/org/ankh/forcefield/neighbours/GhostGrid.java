package org.ankh.forcefield.neighbours;

import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;

/**
 * The cells of space by which the ranks find their ghosts. A cell is at least half as high as a neighbour list reaches,
 * so the atoms of a listed pair are at most two cells apart along each axis.
 */
public final class GhostGrid {
    /** In a liquid, for each Å³. */
    private static final double DENSITY = 0.1;

    private final double side;
    private final Lattice lattice;
    private final int[] counts = new int[3];
    private final double[] scales = new double[3];
    private final Grid grid;

    /** For a reach in Å. An open axis wraps around a grid so large that this only adds a few candidates. */
    public GhostGrid(Cell cell, double reach) {
        side = reach / 2;
        lattice = cell.lattice().reduced();
        for (int index = 0; index < 3; index++) {
            double fitting = cell.periodic(index) ? lattice.height(index) / side : Integer.MAX_VALUE;
            counts[index] = (int) Math.max(1, Math.min(1 << Morton.BITS, fitting));
            scales[index] = cell.periodic(index) ? counts[index] : 1 / side;
        }
        grid = new Grid(counts[0], counts[1], counts[2], true);
    }

    /** The cells that may hold a neighbour of an atom in some cells. */
    CellSet surroundings(CellSet occupied) {
        return occupied.grown(grid).grown(grid);
    }

    /** About how many atoms of a liquid share a cell. */
    long atomsPerCell() {
        return (long) Math.max(1, DENSITY * side * side * side);
    }

    /** The Morton key of the cell that holds a point. */
    public long key(double x, double y, double z) {
        return Morton.key(layer(0, x, y, z), layer(1, x, y, z), layer(2, x, y, z));
    }

    private int layer(int index, double x, double y, double z) {
        long layer = (long) Math.floor(scales[index] * lattice.fraction(index, x, y, z));
        return Math.floorMod(layer, counts[index]);
    }
}
