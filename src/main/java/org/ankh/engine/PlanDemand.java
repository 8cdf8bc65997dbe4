package org.ankh.engine;

import org.ankh.model.Cell;
import org.ankh.plan.Budget;
import org.ankh.plan.Region;
import org.jspecify.annotations.Nullable;

/**
 * What a call asks of a plan, as far as that is known before the call's results are. {@link ToleranceControl} picks
 * among its plans by it. It is the same on every rank.
 *
 * @param squares the sums over all sites of q², μ·μ and Θ:Θ, for each set of moments in turn
 * @param forces whether forces or fields are wanted
 */
public record PlanDemand(Cell cell, long sites, double[] squares, boolean forces) {
    /** By how much the sum of squares of the moments of any order may grow under one plan. */
    private static final double GROWTH = 1.25;

    /** Errors, as shares of the mean square moment in Å units, that leave a result's size known to a few percent. */
    private static final double ROUGH_ENERGY = 2e-3;

    private static final double ROUGH_FORCE = 2e-2;

    /** Whether a plan that was made for this demand can be tried on another. */
    boolean covers(PlanDemand other) {
        return differenceTo(other) == null;
    }

    /** Why a plan that was made for this demand cannot be tried on another, or null if it can. */
    @Nullable
    String differenceTo(PlanDemand other) {
        if (other.forces && !forces) {
            return "the plan was made for energies, and now forces or fields are wanted";
        }
        if (cell.periods() != other.cell.periods()) {
            return "the kind of boundary has changed";
        }
        if (cell.lattice().strainTo(other.cell.lattice()) > Region.TOLERATED_STRAIN) {
            return "the cell has changed by more than 4%";
        }
        boolean grown = squares.length != other.squares.length;
        for (int i = 0; !grown && i < squares.length; i++) {
            grown = !(other.squares[i] <= GROWTH * squares[i]);
        }
        return grown ? "the charges or multipoles have grown" : null;
    }

    /** This demand for a plan that also serves forces, if another does. */
    PlanDemand withForcesOf(PlanDemand other) {
        return new PlanDemand(cell, sites, squares, forces || other.forces);
    }

    double strength() {
        double sum = 0;
        for (double square : squares) {
            sum += square;
        }
        return sum;
    }

    /** The errors allowed in the rough pass, which has only to tell how large the results are. */
    ErrorBounds rough() {
        double force = ROUGH_FORCE * strength() / Math.max(1, sites);
        Budget budget = new Budget(
                ROUGH_ENERGY * strength(), forces ? force : Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        return new ErrorBounds(budget).share(1);
    }
}
