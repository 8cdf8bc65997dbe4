package org.ankh.engine;

import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Ranks;
import org.ankh.plan.Budget;

/**
 * The results of one pass, kept so that they can be compared with those of a more accurate pass over the same sites.
 */
record PassResults(Table sites, Tally totals) {
    PassResults() {
        this(new Table(), new Tally());
    }

    /** The errors of these sums, if the others are exact. Collective. */
    Budget errors(PassResults exact, Ranks ranks) {
        double squares = 0;
        for (int c = 0; c < Math.min(3, sites.columns()); c++) {
            for (int row = 0; row < sites.rows(); row++) {
                double error = sites.column(c)[row] - exact.sites.column(c)[row];
                squares += error * error;
            }
        }
        double virial = 0;
        for (int i = 0; i < 9; i++) {
            virial = Math.hypot(virial, totals.virial(i / 3, i % 3) - exact.totals.virial(i / 3, i % 3));
        }
        double count = Math.max(1, ranks.sum(sites.rows()));
        return new Budget(
                Math.abs(totals.energy() - exact.totals.energy()), Math.sqrt(ranks.sum(squares) / count), virial);
    }
}
