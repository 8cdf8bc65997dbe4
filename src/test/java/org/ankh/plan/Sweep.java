package org.ankh.plan;

import java.util.ArrayList;
import java.util.List;
import org.ankh.engine.Runs;
import org.ankh.model.Output;
import org.ankh.solver.Method;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;

/** Runs a system over a range of tolerances, and measures its errors against the plain Ewald sum. */
final class Sweep {
    /** One run's errors, as shares of the promised bounds. A run for the energy alone has no force or virial error. */
    record Point(Method method, Output output, Tolerances tolerances, Plan plan, Budget shares) {
        /** The share of the bound that came closest. */
        double closest() {
            return shares.over(new Budget(1, 1, 1));
        }
    }

    private Sweep() {}

    static List<Point> run(TestSystem system, Method method, int ranks, List<Tolerances> tolerances, Output output) {
        Sums exact = system.exact(output);
        Sums physical = system.physical(exact, output);
        List<Point> points = new ArrayList<>();
        for (Tolerances tolerance : tolerances) {
            Budget bounds = system.budget(tolerance, physical);
            Runs.Run run = Runs.run(Request.of(method), bounds, output, ranks, 1, List.of(system));
            Sums found = run.sums();
            Budget shares = new Budget(
                    Math.abs(found.energy() - exact.energy()) / bounds.energy(),
                    output == Output.FORCES ? found.forceError(exact) / bounds.force() : 0,
                    found.virialError(exact) / bounds.virial());
            points.add(new Point(method, output, tolerance, run.plan(), shares));
        }
        return points;
    }
}
