package org.ankh.forcefield.atoms;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.domain.Partition;
import org.ankh.model.Cell;
import org.ankh.model.CountingSort;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.ankh.plan.Region;

/** Orders atoms along a Morton curve, so that neighbours in space share a rank, and are neighbours in memory. */
final class SpatialOrder {
    private static final int PARTITION_BITS = 10;

    /** About this many atoms share a cell of the curve within a rank, and keep their order. */
    private static final int ATOMS_PER_CELL = 16;

    private SpatialOrder() {}

    /** A home rank for each atom, such that all ranks get about as many atoms. Collective. */
    static int[] owners(Ranks ranks, Cell cell, Table positions) {
        long[] keys = keys(ranks, cell, positions, PARTITION_BITS);
        int side = 1 << PARTITION_BITS;
        Partition partition = Partition.even(ranks, new Grid(side, side, side, false), keys);
        int[] owners = new int[keys.length];
        Arrays.setAll(owners, row -> partition.owner(keys[row]));
        return owners;
    }

    /** The rows of this rank's atoms, in the order of the curve. */
    static int[] sorted(Cell cell, Table positions) {
        int bits = (Integer.SIZE + 1 - Integer.numberOfLeadingZeros(positions.rows() / ATOMS_PER_CELL)) / 3;
        int[] keys = Arrays.stream(keys(Ranks.single(), cell, positions, bits))
                .mapToInt(Math::toIntExact)
                .toArray();
        int[] order = new int[keys.length];
        CountingSort.sort(keys, keys.length, new int[(1 << (3 * bits)) + 1], order);
        return order;
    }

    /**
     * The Morton keys on a grid over the smallest cube that holds the ranks' atoms, once they are wrapped into the
     * cell.
     */
    private static long[] keys(Ranks ranks, Cell cell, Table positions, int bits) {
        Table points = new Table(3, positions.rows());
        Lattice lattice = cell.lattice().reduced();
        for (int index = 0; index < 3; index++) {
            double length = lattice.length(index);
            for (int row = 0; row < positions.rows(); row++) {
                double fraction = lattice.fraction(index, positions, row);
                points.column(index)[row] =
                        length * (cell.periodic(index) ? fraction - Math.floor(fraction) : fraction);
            }
        }
        double[] extremes = Region.extremes(ranks, Cell.OPEN.lattice(), points);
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
}
