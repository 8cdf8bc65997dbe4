package org.ankh.forcefield.atoms;

import java.util.Arrays;
import org.ankh.comm.Ranks;
import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.domain.Partition;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/** Orders atoms along a Morton curve, so that neighbours in space share a rank, and are neighbours in memory. */
final class SpatialOrder {
    private static final int PARTITION_BITS = 10;

    /** About this many atoms share a cell of the curve within a rank, and keep their order. */
    private static final int ATOMS_PER_CELL = 16;

    private SpatialOrder() {}

    /** A rank for each atom, such that all get about as many. Collective. */
    static int[] owners(Ranks ranks, Cell cell, Table positions) {
        long[] keys = keys(ranks, cell, positions, PARTITION_BITS);
        int side = 1 << PARTITION_BITS;
        Partition partition = Partition.even(ranks, new Grid(side, side, side, false), keys);
        int[] owners = new int[keys.length];
        Arrays.setAll(owners, row -> partition.owner(keys[row]));
        return owners;
    }

    /** The place of each of this rank's atoms. */
    static int[] places(Cell cell, Table positions) {
        int bits = (Integer.SIZE + 1 - Integer.numberOfLeadingZeros(positions.rows() / ATOMS_PER_CELL)) / 3;
        long[] keys = keys(Ranks.single(), cell, positions, bits);
        int[] next = new int[(1 << (3 * bits)) + 1];
        for (long key : keys) {
            next[(int) key + 1]++;
        }
        for (int key = 1; key < next.length; key++) {
            next[key] += next[key - 1];
        }
        int[] places = new int[keys.length];
        for (int row = 0; row < places.length; row++) {
            places[row] = next[(int) keys[row]]++;
        }
        return places;
    }

    /** On a grid over the smallest cube that holds the ranks' atoms, once they are wrapped into the cell. */
    private static long[] keys(Ranks ranks, Cell cell, Table positions, int bits) {
        Table points = new Table(3, positions.rows());
        double[] extremes = new double[6];
        Arrays.fill(extremes, Double.NEGATIVE_INFINITY);
        Lattice lattice = cell.lattice().reduced();
        for (int index = 0; index < 3; index++) {
            project(lattice, index, cell.periodic(index), positions, points.column(index), extremes);
        }
        ranks.max(extremes);
        double extent = 1;
        for (int index = 0; index < 3; index++) {
            extent = Math.max(extent, extremes[index] + extremes[3 + index]);
        }
        double scale = (1 << bits) * (1 - 1e-9) / extent;
        long[] keys = new long[positions.rows()];
        for (int row = 0; row < keys.length; row++) {
            keys[row] = Morton.key(
                    (int) (scale * (points.column(0)[row] + extremes[0])),
                    (int) (scale * (points.column(1)[row] + extremes[1])),
                    (int) (scale * (points.column(2)[row] + extremes[2])));
        }
        return keys;
    }

    /** The distances along one vector, with minus the least and the greatest of them. */
    private static void project(
            Lattice lattice, int index, boolean wrap, Table positions, double[] distances, double[] extremes) {
        double length = lattice.length(index);
        double[] x = positions.column(0);
        double[] y = positions.column(1);
        double[] z = positions.column(2);
        for (int row = 0; row < positions.rows(); row++) {
            double fraction = lattice.fraction(index, x[row], y[row], z[row]);
            distances[row] = length * (wrap ? fraction - Math.floor(fraction) : fraction);
            extremes[index] = Math.max(extremes[index], -distances[row]);
            extremes[3 + index] = Math.max(extremes[3 + index], distances[row]);
        }
    }
}
