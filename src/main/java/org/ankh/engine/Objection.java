package org.ankh.engine;

import java.util.Locale;

/**
 * Why a plan cannot serve a call. {@link ToleranceControl} answers it with a new plan.
 *
 * @param reason for the log, and for the error if new plans are forbidden. It continues "because"
 */
record Objection(Kind kind, String reason) {
    /** What the new plan must do differently. */
    enum Kind {
        /** Start afresh, with at least the old grid's room: that grid no longer holds the cell or the sites. */
        GRID,
        /** Start afresh: the old grid is far too coarse. */
        CROWDING,
        /** Allow no more than the old plan did, nor than the present results do. */
        ERROR,
        /** The same, in double precision. */
        ROUNDING,
        /** Be faster. The old plan's results are right. */
        COST
    }

    static Objection of(Kind kind, String format, double factor) {
        return new Objection(kind, String.format(Locale.ROOT, format, factor));
    }
}
