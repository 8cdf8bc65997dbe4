package org.ankh.near;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.domain.Morton;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** Binned sites with random moments, as the near field takes them. */
record Sample(Leaves leaves, Lattice edges, Table offsets, Moments kind, Table moments) {
    static final Lattice SKEWED = new Lattice(5, 0.3, -0.4, 1.1, 4.6, 0.2, -0.7, 0.9, 5.3);

    /** What a pass gave. */
    record Outcome(Table results, Tally tally, long pairs) {}

    /** Every leaf occupied, by {@code fewest} to {@code most} sites. */
    static Sample dense(Grid grid, int reach, Moments kind, int fewest, int most) {
        long[] keys = LongStream.range(0, grid.cells())
                .map(c -> Morton.key(
                        (int) (c % grid.nx()), (int) (c / grid.nx() % grid.ny()), (int) (c / grid.nx() / grid.ny())))
                .toArray();
        return of(grid, reach, keys, kind, fewest, most);
    }

    static Sample of(Grid grid, int reach, long[] keys, Moments kind, int fewest, int most) {
        Random random = new Random(31L * keys.length + most);
        KeyIndex index = new KeyIndex();
        Arrays.stream(keys).sorted().forEach(index::add);
        Leaves leaves = new Leaves(grid, reach, index, index.size());
        int[] starts = leaves.starts();
        for (int leaf = 0; leaf < leaves.size(); leaf++) {
            starts[leaf + 1] = starts[leaf] + fewest + random.nextInt(most - fewest + 1);
        }
        int rows = starts[leaves.size()];
        Sample sample = new Sample(leaves, SKEWED, new Table(3, rows), kind, new Table(kind.columns(), rows));
        for (int leaf = 0; leaf < leaves.size(); leaf++) {
            sample.fill(leaf, random);
        }
        return sample;
    }

    /** Sites on a jittered mesh, so that no close pair drowns the others. */
    private void fill(int leaf, Random random) {
        int side = (int) Math.ceil(Math.cbrt(leaves.population(leaf)));
        for (int k = 0; k < leaves.population(leaf); k++) {
            int row = leaves.starts()[leaf] + k;
            double u = (k % side + 0.3 + 0.4 * random.nextDouble()) / side - 0.5;
            double v = (k / side % side + 0.3 + 0.4 * random.nextDouble()) / side - 0.5;
            double w = (k / side / side + 0.3 + 0.4 * random.nextDouble()) / side - 0.5;
            for (int axis = 0; axis < 3; axis++) {
                offsets.column(axis)[row] = edges.cartesian(axis, u, v, w);
            }
            for (int c = 0; c < kind.columns(); c++) {
                moments.column(c)[row] = random.nextDouble() - 0.5;
            }
            if (kind == Moments.QUADRUPOLES) {
                moments.column(6)[row] = -moments.column(4)[row] - moments.column(5)[row];
            }
        }
    }

    /** The same sites with {@code own} of the leaves, from {@code first} on, as own leaves and the rest as halo. */
    Sample owning(int first, int own) {
        KeyIndex index = new KeyIndex();
        for (int leaf = 0; leaf < leaves.size(); leaf++) {
            index.add(leaves.key((first + leaf) % leaves.size()));
        }
        Leaves part = new Leaves(leaves.grid(), leaves.reach(), index, own);
        for (int leaf = 0; leaf < leaves.size(); leaf++) {
            part.starts()[leaf + 1] = part.starts()[leaf] + leaves.population(leaves.find(part.key(leaf)));
        }
        int row = leaves.starts()[first];
        return new Sample(part, edges, rotated(offsets, row), kind, rotated(moments, row));
    }

    private static Table rotated(Table table, int first) {
        Table result = new Table(table.columns(), table.rows());
        for (int c = 0; c < table.columns(); c++) {
            for (int row = 0; row < table.rows(); row++) {
                result.column(c)[row] = table.column(c)[(first + row) % table.rows()];
            }
        }
        return result;
    }

    Sample with(Lattice newEdges) {
        return new Sample(leaves, newEdges, offsets, kind, moments);
    }

    Outcome sum(NearField near, Output output) {
        Table results = new Table(output.columns(kind), offsets.rows());
        Tally tally = new Tally();
        return new Outcome(results, tally, near.sum(leaves, edges, offsets, kind, moments, output, results, tally));
    }
}
