package org.ankh.engine;

import java.util.List;
import java.util.function.Supplier;
import org.ankh.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the errors that an analysis has measured for its own results. They are out of date with a new plan, and
 * whenever {@link PlanCheck} has found the frames so changed that it measured the plan anew.
 */
public final class MeasuredErrors {
    private List<Plan> plans = List.of();
    private int measurements;
    private double @Nullable [] errors;

    /** The errors for the present state of some engines, measured now unless they are known. */
    @SuppressWarnings("ReferenceEquality")
    public double[] get(List<Engine> engines, Supplier<double[]> measure) {
        int count = engines.stream().mapToInt(Engine::measurements).sum();
        if (errors == null
                || count != measurements
                || plans.get(0) != engines.get(0).plan()) {
            errors = measure.get();
            measurements = count;
            plans = engines.stream().map(Engine::plan).toList();
        }
        return errors;
    }
}
