package org.ankh.near;

import java.util.Arrays;
import java.util.BitSet;
import org.ankh.kernel.PairKernel;

/**
 * Pairs the sites of one leaf with each other and with the sites of its forward neighbours, which together are the
 * leaf's half-shell. {@link TileSum} calls it for each leaf. The half-shell is gathered into runs that all the leaf's
 * sites share. A site that must skip a {@linkplain ClosePairs close partner} gets runs of its own, without that
 * partner.
 */
final class HalfShell {
    /** In place of a single site: all of the leaf's sites that skip nothing. */
    private static final int SHARED = -1;

    private final BitSet skipping = new BitSet();
    private int[] pieceRows = new int[0];
    private int[] pieceStarts = new int[1];
    private int pieces;

    /** The number of sites in the run that is being gathered, and in the earlier runs of this half-shell. */
    private int length;

    private int done;

    /** The tile's row of the leaf's first site, and the number of the leaf's sites. */
    private int first;

    private int sites;
    private long pairs;

    /**
     * Returns the energy of the leaf in a slot of the tile that the kernel holds.
     *
     * @param skipped as {@link ClosePairs#skipped}
     */
    double sum(PairKernel kernel, Tile tile, int slot, int[] skipped) {
        first = tile.firstRow(slot, 0);
        sites = tile.population(slot);
        skipping.clear();
        for (int at = 0; at < skipped.length; at += ClosePairs.SKIP_LENGTH) {
            skipping.set(skipped[at]);
        }
        double energy = 0;
        done = 0;
        for (int column = 0; column < tile.columns() && sites > 0; column++) {
            energy += gather(kernel, tile, SHARED, tile.firstRow(slot, column), tile.endRow(slot, column));
        }
        pairs = (long) sites * (done + length) - (long) sites * (sites + 1) / 2;
        energy += flush(kernel, tile, SHARED);
        for (int site = skipping.nextSetBit(0); site >= 0; site = skipping.nextSetBit(site + 1)) {
            energy += sumAlone(kernel, tile, slot, site, skipped);
        }
        return energy;
    }

    /** The number of pairs of the last {@link #sum}. */
    long pairs() {
        return pairs;
    }

    private double sumAlone(PairKernel kernel, Tile tile, int slot, int site, int[] skipped) {
        double energy = 0;
        for (int column = 0; column < tile.columns(); column++) {
            int row = column == 0 ? first + site + 1 : tile.firstRow(slot, column);
            int end = tile.endRow(slot, column);
            while (row < end) {
                int gap = nextSkippedRow(tile, slot, site, skipped, row, end);
                energy += gather(kernel, tile, site, row, gap);
                row = gap + 1;
            }
        }
        return energy + flush(kernel, tile, site);
    }

    /** The first of some rows of the tile that a site skips, or else the end of those rows. */
    private static int nextSkippedRow(Tile tile, int slot, int site, int[] skipped, int from, int end) {
        int next = end;
        for (int at = 0; at < skipped.length; at += ClosePairs.SKIP_LENGTH) {
            int row = tile.firstRow(slot, skipped[at + 1], skipped[at + 2], skipped[at + 3]) + skipped[at + 4];
            next = skipped[at] == site && row >= from ? Math.min(next, row) : next;
        }
        return next;
    }

    /** Appends rows of the tile to the run, and returns the energy of the runs that they have filled. */
    private double gather(PairKernel kernel, Tile tile, int site, int from, int end) {
        double energy = 0;
        for (int row = from; row < end; ) {
            if (length == PairKernel.RUN) {
                energy += flush(kernel, tile, site);
            }
            int count = Math.min(end - row, PairKernel.RUN - length);
            append(kernel, row, count);
            row += count;
        }
        return energy;
    }

    private void append(PairKernel kernel, int row, int count) {
        if (pieces == pieceRows.length) {
            pieceRows = Arrays.copyOf(pieceRows, 2 * pieces + 8);
            pieceStarts = Arrays.copyOf(pieceStarts, pieceRows.length + 1);
        }
        kernel.gather(row, length, count);
        length += count;
        pieceRows[pieces++] = row;
        pieceStarts[pieces] = length;
    }

    /** Pads the run, pairs it with one site or with all that share it, and empties it. Returns the energy. */
    private double flush(PairKernel kernel, Tile tile, int site) {
        int end = length;
        append(kernel, tile.rows(), kernel.lanes());
        double energy =
                site == SHARED ? interactShared(kernel, end) : end > 0 ? kernel.interact(first + site, 1, 0, end) : 0;
        for (; pieces > 0; pieces--) {
            int at = pieceStarts[pieces - 1];
            kernel.scatter(pieceRows[pieces - 1], at, pieceStarts[pieces] - at);
        }
        done += end;
        length = 0;
        return energy;
    }

    /** The half-shell starts with the leaf itself, so site k meets the half-shell's places above k. */
    private double interactShared(PairKernel kernel, int end) {
        int last = Math.min(sites, done + end - 1);
        double energy = 0;
        for (int from = skipping.nextClearBit(0); from < last; ) {
            int next = skipping.nextSetBit(from);
            int to = next < 0 ? last : Math.min(last, next);
            energy += kernel.interact(first + from, to - from, from + 1 - done, end);
            from = skipping.nextClearBit(to);
        }
        return energy;
    }
}
