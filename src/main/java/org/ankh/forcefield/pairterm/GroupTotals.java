package org.ankh.forcefield.pairterm;

import org.ankh.model.Tally;

/** What the pairs of one group of clusters add up to. The groups' totals are combined in their order. */
final class GroupTotals {
    final Tally tally = new Tally();

    /** The sums of a {@link RoundingErrors}. */
    final double[] rounding = new double[RoundingErrors.SUMS];

    /** Three values for each place of the group's surroundings. */
    double[] gradients = new double[0];
}
