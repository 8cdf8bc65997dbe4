package org.ankh.bench;

import static org.ankh.bench.Case.Workload.ENERGY;
import static org.ankh.bench.Case.Workload.FORCES;
import static org.ankh.bench.Case.Workload.POLARIZED_FORCES;
import static org.ankh.bench.Measurements.PROTEIN;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ankh.study.Chart;
import org.ankh.study.Chart.Axis;
import org.ankh.study.Chart.Line;

/** The plots, by file name. Tinker is left out of them if it was not named. */
record Plots(Bench bench, Product product, Supplier<Tinker> tinker, boolean withTinker) {
    private static final String PHASES = "timing.phases.";
    private static final Axis SECONDS = Axis.log("Seconds per evaluation");

    /** A chart and the runs that it shows. */
    record Plot(Chart chart, List<Timing> timings) {}

    Map<String, Supplier<Plot>> all() {
        Map<String, Supplier<Plot>> plots = new LinkedHashMap<>();
        plots.put("time-atoms", this::atoms);
        plots.put("time-accuracy", this::accuracy);
        plots.put("phases", this::phases);
        return plots;
    }

    private Plot atoms() {
        List<Case> small = List.of(Case.of("watersmall", ENERGY), Case.of("waterhuge", ENERGY));
        Map<String, List<Timing>> series = new LinkedHashMap<>();
        series.put(
                Product.NAME,
                Stream.concat(small.stream(), Stream.of(Measurements.SMALL, Measurements.MEDIUM, Measurements.LARGE))
                        .map(product::warm)
                        .toList());
        if (withTinker) {
            series.put(Tinker.NAME, small.stream().map(tinker.get()::warm).toList());
        }
        return plot("Energy of AMOEBA water, one core", Axis.log("Atoms"), run -> bench.atoms(run.task()), series);
    }

    /** Forces, whose RMS error does not depend on luck as that of one energy does. */
    private Plot accuracy() {
        Case forces = PROTEIN.with(FORCES);
        Map<String, List<Timing>> series = new LinkedHashMap<>();
        series.put(
                Product.NAME,
                Stream.of(
                                tolerances(forces, 1e-3, 1e-2),
                                forces,
                                tolerances(forces, 1e-6, 2e-5),
                                tolerances(forces, 1e-7, 1e-6))
                        .map(product::warm)
                        .toList());
        if (withTinker) {
            series.put(
                    Tinker.NAME,
                    Stream.of(pme(forces, 5, 64, 6), forces, pme(forces, 7, 96, 8))
                            .map(tinker.get()::warm)
                            .toList());
        }
        return plot(
                "Energy and forces of dhfr2, one core",
                Axis.log("Relative RMS force error"),
                Timing::forceError,
                series);
    }

    private static Case tolerances(Case task, double energy, double force) {
        return task.with("--tolerance", energy).with("--force-tolerance", force);
    }

    private static Case pme(Case task, int order, int grid, int cutoff) {
        return task.with("pme-order", order).with("pme-grid", grid).with("ewald-cutoff", cutoff);
    }

    private static Plot plot(String title, Axis axis, ToDoubleFunction<Timing> x, Map<String, List<Timing>> series) {
        List<Line> lines = new ArrayList<>();
        series.forEach((name, runs) -> lines.add(new Line(
                name,
                runs.stream().mapToDouble(x).toArray(),
                runs.stream().mapToDouble(Timing::seconds).toArray())));
        return new Plot(
                Chart.lines(title, axis, SECONDS, lines),
                series.values().stream().flatMap(List::stream).toList());
    }

    private Plot phases() {
        List<Timing> runs = Stream.of(
                        PROTEIN,
                        PROTEIN.with("--method", "fmm"),
                        PROTEIN.with(FORCES),
                        PROTEIN.with(POLARIZED_FORCES),
                        Case.of("dhfr", FORCES),
                        Measurements.LARGE)
                .map(product::warm)
                .toList();
        Map<String, Map<String, Double>> bars = new LinkedHashMap<>();
        runs.forEach(run -> bars.put(run.task().toString().replace("`", ""), shares(run)));
        return new Plot(Chart.stackedBars("Time by phase, one core", "", "Per cent of an evaluation", bars), runs);
    }

    /** The per cent of a run's time in each phase that took any. */
    static Map<String, Double> shares(Timing run) {
        Map<String, Double> shares = new LinkedHashMap<>();
        for (String path : run.fields().keySet()) {
            if (path.startsWith(PHASES) && run.number(path) > 0) {
                shares.put(path.substring(PHASES.length()), 100 * run.number(path) / run.number("timing.evaluation_s"));
            }
        }
        return shares;
    }
}
