package org.ankh.solver;

import java.util.Map;
import org.ankh.plan.Plan;

/** What the planner chose for a force field. Immutable. */
public final class PlanInfo {
    private final Plan plan;

    PlanInfo(Plan plan) {
        this.plan = plan;
    }

    /**
     * The method.
     *
     * @return never {@link Method#AUTO}
     */
    public Method method() {
        return plan.method();
    }

    /**
     * The innermost loops.
     *
     * @return {@code vector-BITS} or {@code portable}
     */
    public String kernel() {
        return plan.kernel();
    }

    /**
     * The grid and the orders.
     *
     * @return the names and values that {@link Solver.Builder#parameter} takes
     */
    public Map<String, Object> parameters() {
        return plan.parameters();
    }

    /**
     * The memory.
     *
     * @return the heap that each rank is predicted to need
     */
    public long bytesPerRank() {
        return plan.bytesPerRank();
    }
}
