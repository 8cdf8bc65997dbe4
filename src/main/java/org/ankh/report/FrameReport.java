package org.ankh.report;

import org.ankh.solver.ForceFieldResult;

/**
 * Everything that is printed for one frame.
 *
 * @param frame counted from 1
 */
public record FrameReport(long frame, PlanSummary choice, ForceFieldResult result, Costs costs) {
    /** Whether the result has a virial. */
    boolean forces() {
        return result.virial().length > 0;
    }
}
