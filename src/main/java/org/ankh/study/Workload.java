package org.ankh.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Tolerances;
import org.ankh.report.JobCost;
import org.ankh.report.Names;
import org.ankh.report.RankCost;
import org.ankh.solver.JobProjection;
import org.ankh.solver.PlanInfo;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;

/**
 * The system of a study and what is computed for it. A real run gets these settings as options of {@code ankh energy},
 * and the projection as calls of the library.
 *
 * @param options those that every run gets; each run adds its own method, copies and ranks
 * @param reader makes the library's reader with those options
 * @param solver makes the library's builder with those options
 */
public record Workload(
        Path input,
        List<String> options,
        Supplier<SystemFile.Reader> reader,
        Supplier<Solver.Builder> solver,
        Tolerances tolerances,
        boolean forces) {
    /** The command line that measures a case. */
    List<String> command(ScalingCase point) {
        List<String> arguments = new ArrayList<>(List.of("energy", "--json"));
        arguments.addAll(options);
        if (options.stream().noneMatch(option -> option.startsWith("--kernel"))) {
            // Left alone, the command would take the portable kernels for the small cases.
            arguments.add("--kernel=vector");
        }
        arguments.add("--method=" + Names.of(point.method()));
        arguments.add("--replicate=" + point.replicate());
        arguments.add("--ranks=" + point.ranks());
        arguments.add(input.toAbsolutePath().toString());
        return arguments;
    }

    SystemFile open(Copies copies) {
        return reader.get().replicate(copies.a(), copies.b(), copies.c()).open();
    }

    /**
     * Counts each rank's work and messages in a case, without running it and so without times. The method and the
     * orders are those of a real run, whose set-up has checked them on this system, and whose rates depend on them. For
     * a system of the same size the grid is that run's too.
     */
    CaseResult count(ScalingCase point, CaseResult model) {
        Map<String, String> parameters = new LinkedHashMap<>(model.parameters());
        if (!point.copies().equals(model.point().copies())) {
            parameters.keySet().removeAll(List.of("grid", "depth"));
        }
        Solver.Builder builder = solver.get().method(model.method());
        try (SystemFile file = open(point.copies())) {
            JobProjection projection = JobProjection.of(builder, file, forces, point.ranks(), parameters);
            PlanInfo plan = projection.plan();
            parameters.clear();
            plan.parameters().forEach((name, value) -> parameters.put(name, value.toString()));
            List<RankCost> ranks = projection.work().stream()
                    .map(counts -> RankCost.of(1, 0, Map.of(), counts))
                    .toList();
            Map<String, Double> unknown = new LinkedHashMap<>(model.energies());
            unknown.replaceAll((name, energy) -> Double.NaN);
            JobCost cost = new JobCost(Double.NaN, ranks, false);
            return new CaseResult(point, true, file.forceField().atoms(), plan.method(), parameters, unknown, cost);
        }
    }
}
