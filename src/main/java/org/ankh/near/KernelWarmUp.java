package org.ankh.near;

import java.util.concurrent.locks.LockSupport;
import org.ankh.comm.Workers;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.kernel.Vectors;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * Has a vector kernel compiled before it is needed: until then it is a hundred times slower. The JIT compiler counts
 * calls, so small leaves reach its thresholds with the least work.
 */
final class KernelWarmUp {
    private static final int SIDE = 4;
    private static final int MOST_SITES = 6;
    private static final int ROUNDS = 150;

    private KernelWarmUp() {}

    static void run(boolean single, Moments kind, Output output) {
        Leaves leaves = leaves();
        int rows = leaves.starts()[leaves.size()];
        Table offsets = new Table(3, rows);
        for (int row = 0; row < rows; row++) {
            offsets.column(0)[row] = (double) row / rows - 0.5;
        }
        Table moments = new Table(kind.columns(), rows);
        Table results = new Table(output.columns(kind), rows);
        Lattice edges = Lattice.box(2, 2, 2);
        try (Workers workers = new Workers(1)) {
            NearField near = new NearField(workers, Vectors.available(), single, 0);
            for (int round = 0; round < ROUNDS; round++) {
                long start = System.nanoTime();
                near.sum(leaves, edges, offsets, kind, moments, output, results, new Tally());
                // Slow rounds mean that the compiler is still at work, and needs the core more than this thread does.
                LockSupport.parkNanos(System.nanoTime() - start);
            }
        }
    }

    /** Some leaves are empty and one is missing, because code that meets a new branch is compiled again. */
    private static Leaves leaves() {
        KeyIndex index = new KeyIndex();
        for (long key = 1; key < SIDE * SIDE * SIDE; key++) {
            index.add(key);
        }
        Leaves leaves = new Leaves(new Grid(SIDE, SIDE, SIDE, true), 1, index, index.size());
        for (int leaf = 0; leaf < leaves.size(); leaf++) {
            leaves.starts()[leaf + 1] = leaves.starts()[leaf] + leaf % (MOST_SITES + 1);
        }
        return leaves;
    }
}
