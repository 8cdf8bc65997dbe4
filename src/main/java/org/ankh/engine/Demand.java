package org.ankh.engine;

import org.ankh.model.Cell;
import org.ankh.plan.Budget;
import org.ankh.plan.Region;

/**
 * What a call asks of a plan, as far as that is known before its results are. It is the same on every rank.
 *
 * @param squares the sums over all sites of q², μ·μ and Θ:Θ, for each set of moments in turn
 * @param forces whether forces or fields are wanted
 */
public record Demand(Cell cell, long sites, double[] squares, boolean forces) {
    /** By how much the sum of squares of the moments of any order may grow under one plan. */
    private static final double GROWTH = 1.25;

    /** Errors, as shares of the mean square moment in Å units, that leave a result's size known to a few percent. */
    private static final double ROUGH_ENERGY = 2e-3;

    private static final double ROUGH_FORCE = 2e-2;

    /** Whether a plan that was made for this demand can be tried on another. */
    boolean covers(Demand other) {
        boolean covered = (forces || !other.forces)
                && squares.length == other.squares.length
                && cell.periods() == other.cell.periods()
                && cell.lattice().strainTo(other.cell.lattice()) <= Region.TOLERATED_STRAIN;
        for (int i = 0; covered && i < squares.length; i++) {
            covered = other.squares[i] <= GROWTH * squares[i];
        }
        return covered;
    }

    double strength() {
        double sum = 0;
        for (double square : squares) {
            sum += square;
        }
        return sum;
    }

    /** The errors of a pass that has only to tell how large the results are. */
    ErrorBounds rough() {
        double force = ROUGH_FORCE * strength() / Math.max(1, sites);
        Budget budget = new Budget(
                ROUGH_ENERGY * strength(), forces ? force : Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        return new ErrorBounds(budget).share(1);
    }
}
