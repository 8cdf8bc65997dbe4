package org.ankh.report;

import org.ankh.solver.ForceFieldResult;

/**
 * Everything that is printed for one frame.
 *
 * @param frame counted from 1
 * @param analysisSeconds what the energies by atom and group, the potentials and the map took; 0 without any
 */
public record FrameReport(
        long frame,
        PlanSummary choice,
        ForceFieldResult result,
        Costs costs,
        GroupTable groups,
        double analysisSeconds) {
    /** Whether the result has a virial. */
    boolean forces() {
        return result.virial().length > 0;
    }
}
