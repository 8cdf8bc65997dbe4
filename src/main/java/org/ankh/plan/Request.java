package org.ankh.plan;

import java.util.Map;

/**
 * What the user asks of the planner.
 *
 * @param fixed parameters set by hand, as typed; the planner chooses the others
 * @param portable whether to avoid the vector kernels
 */
public record Request(Method method, Map<Parameter, String> fixed, boolean portable) {
    public Request {
        fixed = Map.copyOf(fixed);
    }

    public static Request of(Method method) {
        return new Request(method, Map.of(), false);
    }
}
