package org.ankh.near;

import java.util.stream.IntStream;
import org.ankh.kernel.PairKernel;
import org.ankh.model.Table;

/** Pairs the sites of one leaf with each other and with its forward neighbours, a run at a time. */
final class HalfShell {
    private static final int[] NONE = new int[0];

    private int[] pieceRows = new int[0];
    private int[] pieceStarts = new int[0];
    private int pieces;
    private int length;

    /** The number of pairs of the last {@link #sum}. */
    private long pairs;

    /** If the leaf has coinciding sites, the first partner of each of its sites; otherwise empty. */
    private int[] firstPartners = NONE;

    /**
     * Has the next {@link #sum} skip the pairs of a leaf's rows that coincide, and returns their number. Rows are
     * sorted by position, so such rows are neighbours.
     */
    long findCoinciding(Table offsets, int from, int to) {
        double[] x = offsets.column(0);
        double[] y = offsets.column(1);
        double[] z = offsets.column(2);
        firstPartners = NONE;
        long skipped = 0;
        for (int row = to - 2; row >= from; row--) {
            if (x[row] == x[row + 1] && y[row] == y[row + 1] && z[row] == z[row + 1]) {
                if (skipped == 0) {
                    firstPartners = IntStream.rangeClosed(1, to - from).toArray();
                }
                int site = row - from;
                firstPartners[site] = firstPartners[site + 1];
                skipped += firstPartners[site] - site - 1;
            }
        }
        return skipped;
    }

    /** Returns the energy of the leaf in a slot of the tile that the kernel holds. */
    double sum(PairKernel kernel, Tile tile, int slot) {
        int first = tile.firstRow(slot, 0);
        int sites = tile.population(slot);
        if (pieceRows.length <= tile.columns()) {
            pieceRows = new int[tile.columns() + 1];
            pieceStarts = new int[tile.columns() + 2];
        }
        pieces = 0;
        length = 0;
        int done = 0;
        double energy = 0;
        for (int column = 0; column < tile.columns() && sites > 0; column++) {
            int end = tile.endRow(slot, column);
            for (int row = tile.firstRow(slot, column); row < end; ) {
                if (length == PairKernel.RUN) {
                    energy += flush(kernel, tile, first, sites, done);
                    done += PairKernel.RUN;
                }
                int count = Math.min(end - row, PairKernel.RUN - length);
                append(kernel, row, count);
                row += count;
            }
        }
        pairs = (long) sites * (done + length) - (long) sites * (sites + 1) / 2;
        return energy + flush(kernel, tile, first, sites, done);
    }

    long pairs() {
        return pairs;
    }

    private void append(PairKernel kernel, int row, int count) {
        kernel.gather(row, length, count);
        length += count;
        pieceRows[pieces++] = row;
        pieceStarts[pieces] = length;
    }

    /** The half-shell starts with the leaf, so site k meets its positions above k; {@code done} precede this run. */
    private double flush(PairKernel kernel, Tile tile, int first, int sites, int done) {
        int end = length;
        append(kernel, tile.rows(), kernel.lanes());
        double energy =
                firstPartners.length == 0 ? kernel.interact(first, Math.min(sites, done + end - 1), 1 - done, end) : 0;
        for (int site = 0; site < firstPartners.length && firstPartners[site] < done + end; site++) {
            energy += kernel.interact(first + site, 1, firstPartners[site] - done, end);
        }
        for (; pieces > 0; pieces--) {
            int at = pieceStarts[pieces - 1];
            kernel.scatter(pieceRows[pieces - 1], at, pieceStarts[pieces] - at);
        }
        length = 0;
        return energy;
    }
}
