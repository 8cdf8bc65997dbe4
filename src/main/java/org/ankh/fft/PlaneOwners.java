package org.ankh.fft;

import org.ankh.domain.Leaves;
import org.ankh.parallel.Ranks;

/**
 * Which ranks convolve which planes of frequencies in the fft method. {@link LeafField} sends its messages by it, and
 * the projection counts them. With more ranks than planes, the last ranks get none.
 *
 * @param values the number of doubles that one column of one plane takes in a message
 */
public record PlaneOwners(int planes, int ranks, int values) {
    /** What one rank sends in a pass. */
    public record Sent(long messages, long values) {}

    /** The number of ranks that convolve a plane. */
    public int owners() {
        return Math.min(planes, ranks);
    }

    /** A rank's first plane, which is also the end of the previous rank's planes. */
    public int first(int rank) {
        return (int) ((long) planes * Math.min(rank, owners()) / owners());
    }

    /**
     * Counts what this rank sends in a pass over some sets of moments. With {@code back}, the pass returns potentials.
     * Collective.
     */
    public Sent sent(Ranks team, Leaves leaves, int sets, boolean back) {
        long columns = LeafColumns.of(leaves).columns().length;
        double[] all = {(double) columns, columns > 0 ? 1 : 0};
        team.sum(all);
        int own = first(team.rank() + 1) - first(team.rank());
        long messages = (long) owners() - (own > 0 ? 1 : 0);
        long sent = messages * (1 + columns) + columns * (planes - own) * sets * values;
        if (back && own > 0) {
            messages += (long) all[1] - (columns > 0 ? 1 : 0);
            sent += ((long) all[0] - columns) * own * sets * values;
        }
        return new Sent(messages, sent);
    }
}
