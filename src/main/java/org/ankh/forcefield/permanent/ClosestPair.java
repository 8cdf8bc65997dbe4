package org.ankh.forcefield.permanent;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.forcefield.topology.NearestImage;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;

/**
 * Two atoms that are to blame for a failure, found after the fact so that the message can name them.
 *
 * @param first the index of the atom with the highest score
 * @param second the index of the nearest other atom, or −1 if there is none
 * @param distance between their nearest images, in Å
 */
public record ClosestPair(long first, long second, double distance) {
    /** Among some rows of the home atoms. Collective. */
    public static ClosestPair among(LocalAtoms atoms, int[] rows, double[] scores) {
        return among(
                atoms.team().ranks(),
                atoms.cell(),
                new Table().gather(atoms.positions(), 3, rows),
                Arrays.stream(rows).mapToLong(row -> atoms.indices()[row]).toArray(),
                Arrays.stream(rows).mapToDouble(row -> scores[row]).toArray());
    }

    /** Among all ranks' sites. A score that is not a number counts as the highest. Collective. */
    public static ClosestPair among(Ranks ranks, Cell cell, Table positions, long[] indices, double[] scores) {
        double[] first = best(
                ranks, positions, indices, row -> Double.isNaN(scores[row]) ? Double.POSITIVE_INFINITY : scores[row]);
        NearestImage images = new NearestImage(cell);
        double[] shift = new double[3];
        double[] second = best(ranks, positions, indices, row -> {
            double x = positions.column(0)[row] - first[2];
            double y = positions.column(1)[row] - first[3];
            double z = positions.column(2)[row] - first[4];
            images.translation(x, y, z, shift);
            double distance = Math.hypot(x + shift[0], Math.hypot(y + shift[1], z + shift[2]));
            return indices[row] == (long) first[1] ? Double.NEGATIVE_INFINITY : -distance;
        });
        return new ClosestPair((long) first[1], (long) second[1], 0 - second[0]);
    }

    /** The score, the index and the position of the site with the highest score; of equals, the lowest index. */
    private static double[] best(Ranks ranks, Table positions, long[] indices, IntToDoubleFunction score) {
        double[] best = {Double.NEGATIVE_INFINITY, -1, 0, 0, 0};
        for (int row = 0; row < indices.length; row++) {
            double[] own = {
                score.applyAsDouble(row),
                (double) indices[row],
                positions.column(0)[row],
                positions.column(1)[row],
                positions.column(2)[row]
            };
            best = better(best, own);
        }
        Message all = new Message();
        all.put(best, 0, best.length);
        ranks.allGather(all);
        for (int at = 0; at < all.size(); at += best.length) {
            best = better(best, Arrays.copyOfRange(all.values(), at, at + best.length));
        }
        return best;
    }

    private static double[] better(double[] known, double[] other) {
        return other[0] > known[0] || (other[0] == known[0] && other[1] < known[1]) ? other : known;
    }

    /**
     * The error to throw, which names both atoms as their source does.
     *
     * @param cause continues a sentence about the first atom. It is a format for the second's name and the distance
     */
    public ComputationException error(AtomSource source, String cause) {
        String other = second < 0 ? "its own image" : source.name(second);
        return new ComputationException(
                String.valueOf(source.error(first, String.format(Locale.ROOT, cause, other, distance))
                        .getMessage()));
    }
}
