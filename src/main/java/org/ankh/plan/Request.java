package org.ankh.plan;

import java.util.HashMap;
import java.util.Map;
import org.ankh.solver.Method;

/**
 * What the user asks of the planner.
 *
 * @param fixed parameters set by hand, as typed; the planner chooses the others
 * @param portable whether to avoid the vector kernels
 * @param dipolePasses about how many passes over one set of dipoles an evaluation adds, which favours larger leaves
 */
public record Request(Method method, Map<Parameter, String> fixed, boolean portable, int dipolePasses) {
    public Request {
        fixed = Map.copyOf(fixed);
    }

    public Request(Method method, Map<Parameter, String> fixed, boolean portable) {
        this(method, fixed, portable, 0);
    }

    public Request withDipolePasses(int passes) {
        return new Request(method, fixed, portable, passes);
    }

    /** This request with a parameter set, unless the user has set that parameter already. */
    public Request preferring(Parameter parameter, String value) {
        Map<Parameter, String> all = new HashMap<>(fixed);
        all.putIfAbsent(parameter, value);
        return new Request(method, all, portable, dipolePasses);
    }

    public static Request of(Method method) {
        return new Request(method, Map.of(), false);
    }
}
