package org.ankh.forcefield.pairterm;

import org.ankh.model.Table;
import org.ankh.parallel.Ranks;

/** Finds the pair of atoms whose energy is largest in size, or not a number, so that an error can name them. */
final class HighestPair {
    private double highest = -1;
    private double first;
    private double second;

    /** Looks at pairs whose rows are those of a table of {@link InteractionSites#parameters}. */
    PairEnergies among(Table parameters) {
        double[] indices = parameters.column(InteractionSites.INDEX);
        return (one, other, energy) -> {
            double size = Double.isNaN(energy) ? Double.POSITIVE_INFINITY : Math.abs(energy);
            if (size > highest) {
                highest = size;
                first = Math.min(indices[one], indices[other]);
                second = Math.max(indices[one], indices[other]);
            }
        };
    }

    /** The indices of the highest pair that any rank has seen, the lower one first. Collective. */
    long[] ofAllRanks(Ranks ranks) {
        boolean holds = ranks.rank() == ranks.first(highest == ranks.max(highest));
        double[] pair = {holds ? first : -1, holds ? second : -1};
        ranks.max(pair);
        return new long[] {(long) pair[0], (long) pair[1]};
    }
}
