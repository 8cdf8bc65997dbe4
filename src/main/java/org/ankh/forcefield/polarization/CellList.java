package org.ankh.forcefield.polarization;

import org.ankh.comm.Workers;
import org.ankh.forcefield.atoms.Loops;
import org.ankh.model.Buckets;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * A rank's atoms sorted into a grid, for finding neighbours. A grid with many more cells than atoms is
 * folded onto a smaller one, so memory follows the atoms and not the volume; distances then tell the cells apart.
 */
final class CellList {
    private static final int FEWEST_BINS = 4096;
    private static final int BINS_PER_ATOM = 3;
    private static final int MOST_CELLS = 1 << 28;

    private final int[] cells = new int[3];
    private final int[] folded = new int[3];
    private final double[] heights = new double[3];
    private final Vec origin = new Vec();
    private final Table sorted = new Table();
    private Lattice lattice = Cell.OPEN.lattice();
    private int periods;
    private int[] starts = new int[0];
    private int[] binOfAtom = new int[0];
    private int[] atoms = new int[0];

    /** Sorts the first rows of a table's storage for searches up to a reach in Å. */
    void fill(Cell cell, Table positions, int count, double reach, Workers workers) {
        periods = cell.periods();
        lattice = enclose(cell.lattice().reduced(), positions, count, reach);
        int bins = shape(reach, count);
        if (starts.length < bins + 1 || atoms.length < count) {
            starts = new int[bins + bins / 8 + 1];
            binOfAtom = new int[count + count / 16];
            atoms = new int[count + count / 16];
        }
        sorted.resize(3, count);
        workers.forRanges(count, Loops.GRAIN, (worker, from, to) -> locate(positions, from, to));
        Buckets.sort(binOfAtom, count, starts, atoms);
        workers.forRanges(count, Loops.GRAIN, (worker, from, to) -> {
            Vec point = new Vec();
            for (int slot = from; slot < to; slot++) {
                point.read(positions, 0, atoms[slot]);
                wrap(point);
                point.write(sorted, 0, slot);
            }
        });
    }

    /** The cell with its open vectors stretched around the atoms, and its corner. */
    private Lattice enclose(Lattice cell, Table positions, int count, double margin) {
        double[] low = new double[3];
        double[] edges = {1, 1, 1};
        for (int index = periods; index < 3; index++) {
            double least = count > 0 ? Double.POSITIVE_INFINITY : 0;
            double greatest = -least;
            for (int row = 0; row < count; row++) {
                double along = cell.fraction(index, positions, row);
                least = Math.min(least, along);
                greatest = Math.max(greatest, along);
            }
            low[index] = least - margin;
            edges[index] = greatest + margin - low[index];
        }
        origin.set(
                cell.cartesian(0, low[0], low[1], low[2]),
                cell.cartesian(1, low[0], low[1], low[2]),
                cell.cartesian(2, low[0], low[1], low[2]));
        return cell.scaled(edges[0], edges[1], edges[2]);
    }

    /** Cells are at least half the reach high, so a search spans fewer of them than a folded axis has. */
    private int shape(double reach, int count) {
        for (int axis = 0; axis < 3; axis++) {
            heights[axis] = lattice.height(axis);
            cells[axis] = (int) Math.max(1, Math.min(MOST_CELLS, heights[axis] / ((axis == 2 ? 0.5 : 0.8) * reach)));
            folded[axis] = cells[axis];
        }
        while ((double) folded[0] * folded[1] * folded[2] > Math.max(FEWEST_BINS, (double) BINS_PER_ATOM * count)) {
            int longer = folded[0] >= folded[1] ? 0 : 1;
            folded[folded[longer] >= folded[2] ? longer : 2] /= 2;
        }
        return folded[0] * folded[1] * folded[2];
    }

    private void locate(Table positions, int from, int to) {
        Vec point = new Vec();
        for (int atom = from; atom < to; atom++) {
            point.read(positions, 0, atom);
            wrap(point);
            int bin = 0;
            for (int axis = 0; axis < 3; axis++) {
                int cell = Math.max(0, Math.min(cells[axis] - 1, cell(point, axis, 0)));
                bin = bin * folded[axis] + fold(cell, axis);
            }
            binOfAtom[atom] = bin;
        }
    }

    /** Measures a point from the grid's corner, and moves it into a periodic cell. */
    void wrap(Vec point) {
        point.add(-1, origin);
        if (periods == 0) {
            return;
        }
        double u = Math.floor(lattice.fraction(0, point.x, point.y, point.z));
        double v = Math.floor(lattice.fraction(1, point.x, point.y, point.z));
        double w = periods == 2 ? 0 : Math.floor(lattice.fraction(2, point.x, point.y, point.z));
        point.x -= lattice.cartesian(0, u, v, w);
        point.y -= lattice.cartesian(1, u, v, w);
        point.z -= lattice.cartesian(2, u, v, w);
    }

    /** The layer of cells at a signed distance from a wrapped point. Layers outside the grid are images. */
    int cell(Vec point, int axis, double distance) {
        double fraction = lattice.fraction(axis, point.x, point.y, point.z) + distance / heights[axis];
        int cell = (int) Math.floor(fraction * cells[axis]);
        return axis < periods ? cell : Math.max(0, Math.min(cells[axis] - 1, cell));
    }

    int cells(int axis) {
        return cells[axis];
    }

    int fold(int cell, int axis) {
        return cell < folded[axis] ? cell : cell % folded[axis];
    }

    /** The first slot of a bin. The next bin along the last axis follows it. */
    int start(int a, int b, int c) {
        return starts[(a * folded[1] + b) * folded[2] + c];
    }

    Lattice lattice() {
        return lattice;
    }

    /** The wrapped positions, by slot. */
    Table sorted() {
        return sorted;
    }

    int row(int slot) {
        return atoms[slot];
    }
}
