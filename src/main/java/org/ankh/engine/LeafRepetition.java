package org.ankh.engine;

import org.ankh.domain.Leaves;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;

/**
 * Counts how often the sites repeat their places within the leaves, for {@link PlanCheck}. In a crystal or a tiled cell
 * that fits the grid, m leaves make the same error, so a total errs √m times more than the error model expects. One
 * measurement cannot show that, because the error changes when the system moves.
 */
final class LeafRepetition {
    private static final int BINS = 8;

    /** Below this, m counts as 1. Independent sites give 1 ± 0.06. */
    private static final double NOISE = 1.5;

    private LeafRepetition() {}

    /** Estimates m as χ² for each bin of a histogram of the sites' places within their leaves. Collective. */
    static double of(Ranks ranks, FastSum sum) {
        Leaves leaves = sum.domain().subdomain().leaves();
        Table offsets = sum.domain().offsets();
        Lattice edges = sum.edges();
        double[] counts = new double[BINS * BINS * BINS];
        for (int row = 0; row < leaves.starts()[leaves.own()]; row++) {
            int bin = 0;
            for (int axis = 0; axis < 3; axis++) {
                double place = edges.fraction(axis, offsets, row);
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
        double repeats = squares / sites - sites / counts.length;
        return repeats > NOISE ? repeats : 1;
    }
}
