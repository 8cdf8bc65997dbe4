package org.ankh.io.output;

import java.util.Map;
import org.ankh.plan.Method;
import org.ankh.plan.Plan;

/**
 * What the planner chose for a system.
 *
 * @param kernel {@code vector-BITS} or {@code portable}
 * @param parameters Integer, Double or String values by name
 */
public record Choice(long atoms, int ranks, Method method, String kernel, Map<String, Object> parameters) {
    public static Choice of(Plan plan, long atoms, int ranks) {
        return new Choice(atoms, ranks, plan.method(), plan.kernel(), plan.parameters());
    }
}
