package org.ankh.forcefield.polarization;

import java.util.Arrays;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/** One thread's search of {@link CellList} for the atoms and images around an atom. */
final class NeighbourSearch {

    /** A run of bins along an axis is its first bin, its last, and the periodic image that it lies in. */
    private static final int RUN = 3;

    private final CellList bins;
    private final Vec centre = new Vec();
    private final int[][] runs = new int[3][0];
    private final int[] runEnds = new int[3];
    private int[] slots = new int[0];
    private double[] separations = new double[0];
    private int count;

    NeighbourSearch(CellList bins) {
        this.bins = bins;
    }

    /** Finds everything within a reach of a row of a table, and returns how many there are. */
    int find(Table positions, int atom, double reach) {
        centre.read(positions, 0, atom);
        bins.wrap(centre);
        for (int axis = 0; axis < 3; axis++) {
            listRuns(axis, reach);
        }
        count = 0;
        int[] as = runs[0];
        int[] bs = runs[1];
        int[] cs = runs[2];
        Lattice lattice = bins.lattice();
        for (int a = 0; a < runEnds[0]; a += RUN) {
            for (int b = 0; b < runEnds[1]; b += RUN) {
                for (int c = 0; c < runEnds[2]; c += RUN) {
                    scan(
                            bins.start(as[a], bs[b], cs[c]),
                            bins.start(as[a], bs[b], cs[c + 1] + 1),
                            centre.x - lattice.cartesian(0, as[a + 2], bs[b + 2], cs[c + 2]),
                            centre.y - lattice.cartesian(1, as[a + 2], bs[b + 2], cs[c + 2]),
                            centre.z - lattice.cartesian(2, as[a + 2], bs[b + 2], cs[c + 2]),
                            reach * reach);
                }
            }
        }
        return count;
    }

    /** Only along the last axis are neighbouring bins stored together, and joined into one run. */
    private void listRuns(int axis, double reach) {
        int low = bins.cell(centre, axis, -reach);
        int layers = bins.cell(centre, axis, reach) - low + 1;
        if (runs[axis].length < RUN * layers) {
            runs[axis] = new int[2 * RUN * layers];
        }
        int[] list = runs[axis];
        int image = Math.floorDiv(low, bins.cells(axis));
        int cell = low - image * bins.cells(axis);
        int end = 0;
        for (int layer = 0; layer < layers; layer++) {
            int bin = bins.fold(cell, axis);
            if (axis < 2 || layer == 0 || bin == 0) {
                list[end] = bin;
                list[end + 2] = image;
                end += RUN;
            }
            list[end - 2] = bin;
            if (++cell == bins.cells(axis)) {
                cell = 0;
                image++;
            }
        }
        runEnds[axis] = end;
    }

    private void scan(int from, int to, double x, double y, double z, double squaredReach) {
        if (slots.length <= count + to - from) {
            slots = Arrays.copyOf(slots, 2 * (count + to - from) + 1);
            separations = Arrays.copyOf(separations, 3 * slots.length);
        }
        double[] xs = bins.sorted().column(0);
        double[] ys = bins.sorted().column(1);
        double[] zs = bins.sorted().column(2);
        int found = count;
        for (int slot = from; slot < to; slot++) {
            double dx = xs[slot] - x;
            double dy = ys[slot] - y;
            double dz = zs[slot] - z;
            slots[found] = slot;
            separations[3 * found] = dx;
            separations[3 * found + 1] = dy;
            separations[3 * found + 2] = dz;
            // The sign bit advances the list without a branch, which would be mispredicted.
            found += (int) (Double.doubleToRawLongBits(dx * dx + dy * dy + dz * dz - squaredReach) >>> 63);
        }
        count = found;
    }

    /** The row of a find. An atom at the centre is among them. */
    int row(int index) {
        return bins.row(slots[index]);
    }

    /** From the centre to each find, as x, y, z in turn. Valid until the next search. */
    double[] separations() {
        return separations;
    }
}
