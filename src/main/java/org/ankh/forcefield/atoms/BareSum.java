package org.ankh.forcefield.atoms;

import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * A {@link Summation} over the home atoms that leaves its totals apart, so that a step sums those of all its passes in
 * one collective.
 */
public interface BareSum {

    /** As {@link Summation#sum}, but {@code share} is overwritten with this rank's part of the totals. */
    default void sum(Moments kind, Table moments, Output output, Table results, Tally share) {
        sum(kind, moments, output, results, share, Double.POSITIVE_INFINITY);
    }

    /**
     * The same for dipoles that are so small that the engine may sum them less exactly.
     *
     * @param rmsDipole their size over all ranks in e·Å, or infinity for the full accuracy
     */
    void sum(Moments kind, Table moments, Output output, Table results, Tally share, double rmsDipole);
}
