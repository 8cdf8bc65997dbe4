package org.ankh.forcefield.polarization;

import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;

/** Cells of space that are at least as high as damping reaches, so that a damped pair lies in two that touch. */
public final class DampingGrid {
    private final Lattice lattice;
    private final int[] counts = new int[3];
    private final double[] scales = new double[3];
    private final Grid grid;

    /** For a reach in Å. An open axis wraps around a grid so large that this only adds a few candidates. */
    public DampingGrid(Cell cell, double reach) {
        lattice = cell.lattice().reduced();
        for (int index = 0; index < 3; index++) {
            double fitting = cell.periodic(index) ? lattice.height(index) / reach : Integer.MAX_VALUE;
            counts[index] = (int) Math.max(1, Math.min(1 << Morton.BITS, fitting));
            scales[index] = cell.periodic(index) ? counts[index] : 1 / reach;
        }
        grid = new Grid(counts[0], counts[1], counts[2], true);
    }

    Grid grid() {
        return grid;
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
