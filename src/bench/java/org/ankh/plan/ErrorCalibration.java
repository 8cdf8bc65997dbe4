package org.ankh.plan;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.engine.Engine;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Team;
import org.ankh.solver.Method;
import org.ankh.testing.RandomSites;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;

/**
 * Prints measured errors over the bounds of {@link ErrorModel}, for random sites of each kind and then for generated
 * liquids. The energy's column is 4.5 standard deviations, estimated from the sites' own errors. Values should be
 * near 1, and never much above.
 */
public final class ErrorCalibration {
    private static final int ATOMS = 3000;
    private static final List<Specimen> LIQUIDS = List.of(
            Specimen.WATER,
            Specimen.CHARGE_WATER,
            Specimen.METHANOL,
            Specimen.BENZENE,
            Specimen.NITROGEN,
            Specimen.MEMBRANE,
            Specimen.WARM_ROCK_SALT,
            Specimen.OCTAHEDRON,
            Specimen.SLAB,
            Specimen.DNA);

    private ErrorCalibration() {}

    public static void main(String[] arguments) {
        System.out.println("energy, force and virial for fft at 1e-4, 1e-6, 1e-8, then fmm at the same");
        for (int order = 0; order < 3; order++) {
            report("random, order " + order, RandomSites.generate(ATOMS, order, 1));
        }
        LIQUIDS.forEach(specimen -> report(specimen.name(), specimen.generate(ATOMS, 1)));
    }

    private static void report(String name, TestSystem system) {
        Sums forces = system.exact(Output.FORCES);
        Sums fields = system.exact(Output.FIELDS);
        Sums physical = system.physical(forces, Output.FORCES);
        StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%-16s", name));
        for (Method method : List.of(Method.FFT, Method.FMM)) {
            for (double tolerance : new double[] {1e-4, 1e-6, 1e-8}) {
                Request request = new Request(method, Map.of(Parameter.PRECISION, "double"), false);
                Survey survey = Survey.of(
                        Ranks.single(), request, system.cell(), system.positions(), system.kind(), system.moments());
                Budget budget = system.budget(new Tolerances(tolerance, Math.min(1e-2, 100 * tolerance)), physical);
                Planner.Choice choice = new Planner(request, survey, 1).choose(budget, 1);
                Engine engine = new Engine(Team.serial(), Requests.exactly(choice.plan()));
                engine.prepare(system.cell(), system.positions(), system.kind(), system.moments(), budget);
                Sums found = system.sum(engine, Output.FORCES);
                line.append(String.format(
                        Locale.ROOT,
                        " | %.2f %.2f %.2f",
                        ErrorModel.DEVIATIONS
                                * deviation(system, system.sum(engine, Output.FIELDS), fields)
                                / choice.errors().energy(),
                        found.forceError(forces) / choice.errors().force(),
                        found.virialError(forces) / choice.errors().virial()));
            }
        }
        System.out.println(line);
    }

    /** Each pair's error shows at both of its sites, so the variance of the sum is half the sites' squares. */
    private static double deviation(TestSystem system, Sums found, Sums exact) {
        double squares = 0;
        for (int row = 0; row < system.atoms(); row++) {
            double error = 0;
            for (int c = 0; c < system.kind().columns(); c++) {
                double difference = found.sites().column(c)[row] - exact.sites().column(c)[row];
                error += Moments.multiplicity(c) * system.moments().column(c)[row] * difference;
            }
            squares += error * error;
        }
        return Math.sqrt(squares / 2);
    }
}
