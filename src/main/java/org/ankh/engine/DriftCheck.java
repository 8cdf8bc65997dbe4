package org.ankh.engine;

import java.util.function.DoubleSupplier;
import org.ankh.comm.Ranks;
import org.ankh.domain.Leaves;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/**
 * Measures a plan for sites that may drift through its grid. In a crystal or a tiled cell that fits the grid, many
 * leaves make the same error, and that changes with the crystal's place. So it is measured at several.
 */
final class DriftCheck {
    /** In units of a leaf's edges. */
    private static final double[][] SHIFTS = {{0.29, 0.43, 0.13}, {0.47, 0.19, 0.37}, {0.11, 0.31, 0.53}};

    private static final int BINS = 8;

    /** χ² for each bin, where independent sites give 1 ± 0.06. */
    private static final double UNEVEN = 1.5;

    private DriftCheck() {}

    /**
     * The largest error to expect. It leaves the sites placed as they were. Collective.
     *
     * @param error measures the sites as they are placed, as a share of what is accepted
     */
    static double worst(Ranks ranks, FastSum sum, Cell cell, Table positions, DoubleSupplier error) {
        double most = error.getAsDouble();
        if (!(most <= 1) || sum.region().periods() == 0 || !favoursPlaces(ranks, sum)) {
            return most;
        }
        double least = most;
        Table shifted = new Table(3, positions.rows());
        for (int i = 0; i < SHIFTS.length && most <= 1; i++) {
            double[] shift = SHIFTS[i];
            for (int axis = 0; axis < 3; axis++) {
                double step = sum.edges().cartesian(axis, shift[0], shift[1], cell.periodic(2) ? shift[2] : 0);
                for (int row = 0; row < positions.rows(); row++) {
                    shifted.column(axis)[row] = positions.column(axis)[row] + step;
                }
            }
            if (sum.placeAsPlanned(cell, shifted)) {
                double found = error.getAsDouble();
                most = Math.max(most, found);
                least = Math.min(least, found);
            }
        }
        sum.place(cell, positions);
        return most + (most - least) / 2;
    }

    /** Whether the sites crowd at some places within their leaves. */
    private static boolean favoursPlaces(Ranks ranks, FastSum sum) {
        Leaves leaves = sum.domain().subdomain().leaves();
        Table offsets = sum.domain().offsets();
        Lattice edges = sum.edges();
        double[] counts = new double[BINS * BINS * BINS];
        for (int row = 0; row < leaves.starts()[leaves.own()]; row++) {
            int bin = 0;
            for (int axis = 0; axis < 3; axis++) {
                double place =
                        edges.fraction(axis, offsets.column(0)[row], offsets.column(1)[row], offsets.column(2)[row]);
                bin = BINS * bin + Math.max(0, Math.min(BINS - 1, (int) (BINS * (place + 0.5))));
            }
            counts[bin]++;
        }
        ranks.sum(counts);
        double sites = 0;
        double squares = 0;
        for (double count : counts) {
            sites += count;
            squares += count * count;
        }
        return squares - sites * sites / counts.length > UNEVEN * sites;
    }
}
