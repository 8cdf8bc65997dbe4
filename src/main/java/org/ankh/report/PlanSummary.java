package org.ankh.report;

import java.util.Map;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Plan;

/**
 * What the planner chose for a system.
 *
 * @param kernel {@code vector-BITS} or {@code portable}
 * @param parameters Integer, Double or String values by name
 */
public record PlanSummary(long atoms, int ranks, Algorithm method, String kernel, Map<String, Object> parameters) {
    public static PlanSummary of(Plan plan, long atoms, int ranks) {
        return new PlanSummary(atoms, ranks, plan.method(), plan.kernel(), plan.parameters());
    }
}
