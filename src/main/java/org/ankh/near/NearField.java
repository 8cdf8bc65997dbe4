package org.ankh.near;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.domain.Leaves;
import org.ankh.fft.PairLaw;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Workers;

/**
 * The near field: the direct sum over all pairs of sites in the same or in neighbouring leaves. The engine runs it in
 * every pass, and it divides the leaves into {@link Tile}s for the threads.
 *
 * <p>Results have the same bits for any number of threads, and the energy of a leaf has the same bits whichever other
 * leaves the rank owns.
 */
public final class NearField {
    private final Workers workers;
    private final CommitQueue queue;
    private int[] tileStarts = new int[1];
    private final ClosePairs closePairs;

    /** A near field with its own buffers. A law without fast kernels runs the portable ones, in double precision. */
    public NearField(Workers workers, boolean vector, boolean singlePrecision, PairLaw law) {
        this.workers = workers;
        closePairs = new ClosePairs(workers);
        this.queue = new CommitQueue(workers.threads(), () -> new TileSum(vector, singlePrecision, law));
    }

    /**
     * Sums, once each, the pairs within each own leaf and between it and its {@linkplain Grid#forwardOffsets forward}
     * neighbours within reach, periodic images included.
     *
     * @param edges the vectors of one leaf
     * @param offsets Cartesian x, y, z of each row from the centre of its leaf
     * @param results is added to, own and halo rows alike, in the columns that {@link Output} gives
     * @param tally is added to: the energy, and the virial for {@link Output#FORCES}
     * @return the number of pairs
     */
    public long sum(
            Leaves leaves,
            Lattice edges,
            Table offsets,
            Moments kind,
            Table moments,
            Output output,
            Table results,
            Tally tally) {
        NearPass pass = new NearPass(leaves, edges, offsets, kind, moments, output, results, tally, closePairs);
        int tiles = findTiles(leaves);
        queue.open();
        workers.forEach(tiles, (worker, tile) -> queue.run(pass, worker, tile, tileStarts[tile], tileStarts[tile + 1]));
        return queue.pairs();
    }

    /** The search whose skipped pairs each sum leaves out. Once used, it must be run for every new placement. */
    public ClosePairs closePairs() {
        return closePairs;
    }

    private int findTiles(Leaves leaves) {
        int bits = Tile.bits(leaves.grid());
        int tiles = 0;
        for (int leaf = 1; leaf <= leaves.own(); leaf++) {
            if (leaf == leaves.own() || leaves.key(leaf) >> bits != leaves.key(leaf - 1) >> bits) {
                if (++tiles == tileStarts.length) {
                    tileStarts = Arrays.copyOf(tileStarts, 2 * tiles);
                }
                tileStarts[tiles] = leaf;
            }
        }
        return tiles;
    }
}
