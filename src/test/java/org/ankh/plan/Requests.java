package org.ankh.plan;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.ankh.solver.Method;

/** Short ways to write requests. */
public final class Requests {
    private Requests() {}

    /** From words such as {@code "fmm grid=4x4x4 order=6"}. */
    public static Request parse(String words) {
        String[] parts = words.toUpperCase(Locale.ROOT).split(" ", -1);
        Map<Parameter, String> fixed = new EnumMap<>(Parameter.class);
        for (int i = 1; i < parts.length; i++) {
            fixed.put(Parameter.valueOf(parts[i].split("=", -1)[0]), parts[i].split("=", -1)[1]);
        }
        return new Request(Method.valueOf(parts[0]), fixed, false);
    }

    /** Every parameter of a plan, set by hand. */
    public static Request exactly(Plan plan) {
        StringBuilder words = new StringBuilder(plan.method().name());
        plan.parameters()
                .forEach((label, value) ->
                        words.append(' ').append(label).append('=').append(value));
        return parse(words.toString());
    }
}
