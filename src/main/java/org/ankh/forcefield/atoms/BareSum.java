package org.ankh.forcefield.atoms;

import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * The engine's Coulomb sum over the home atoms, without scaling or damping, as polarization calls it. Unlike a {@link
 * Summation} it does not add the energy and virial up over the ranks, so that one collective can serve all passes of a
 * step.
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
