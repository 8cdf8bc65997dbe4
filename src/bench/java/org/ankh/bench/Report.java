package org.ankh.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ankh.bench.Target.Figure;

/** The table of targets and the list of runs behind it, rewritten as Markdown and CSV after every row. */
final class Report {
    private static final String PARAMETERS = "parameters.";

    private final Path directory;
    private final String machine;
    private final List<List<String>> targets = new ArrayList<>();
    private final Set<List<String>> runs = new LinkedHashSet<>();

    Report(Path directory, String machine) {
        this.directory = directory;
        this.machine = machine;
        targets.add(List.of("Case", "Required", "Goal", "Measured", "Verdict", "ANKH (errors)", "Against (errors)"));
        runs.add(List.of(
                "Program", "Case", "Seconds", "Energy error", "Force error", "Set-up seconds", "Plan", "Phases (%)"));
    }

    void add(Target target, Figure figure) {
        List<Timing> timings = figure.timings();
        add(timings);
        row(
                target,
                Target.rounded(figure.value()) + target.unit(),
                target.verdict(figure),
                timings.isEmpty() ? "" : timings.get(0).toString(),
                timings.size() < 2 ? "" : timings.get(1).toString());
    }

    void addUnmeasured(Target target, String reason) {
        row(target, "", reason, "", "");
    }

    private void row(Target target, String measured, String verdict, String own, String other) {
        String required = target.bound(target.required());
        List<String> row = List.of(target.name(), required, target.bound(target.goal()), measured, verdict, own, other);
        targets.add(row);
        System.out.println(markdown(row));
        write();
    }

    void add(List<Timing> timings) {
        for (Timing run : timings) {
            runs.add(List.of(
                    run.program(),
                    run.task().toString(),
                    Target.rounded(run.seconds()),
                    error(run.energyError()),
                    error(run.forceError()),
                    run.fields().isEmpty() ? "" : Target.rounded(run.number("timing.setup_s")),
                    plan(run.fields()),
                    Plots.shares(run).entrySet().stream()
                            .map(share -> share.getKey() + " " + Math.round(share.getValue()))
                            .collect(Collectors.joining(", "))));
        }
        write();
    }

    private static String error(double value) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.1e", value);
    }

    private static String plan(Map<String, String> fields) {
        return fields.entrySet().stream()
                .filter(field -> field.getKey().matches("method|kernel|" + PARAMETERS + ".*"))
                .map(field -> field.getKey().replace(PARAMETERS, "") + " " + field.getValue())
                .collect(Collectors.joining(", "));
    }

    private void write() {
        Command.write(
                directory.resolve("results.md"),
                machine + "\n\nErrors are relative: the energy's, then the forces' RMS.\n\n## Targets\n\n"
                        + table(targets) + "\n## Runs\n\n" + table(List.copyOf(runs)));
        Command.write(directory.resolve("targets.csv"), csv(targets));
        Command.write(directory.resolve("runs.csv"), csv(List.copyOf(runs)));
    }

    private static String table(List<List<String>> rows) {
        List<String> lines = new ArrayList<>(rows.stream().map(Report::markdown).toList());
        lines.add(1, "|" + "---|".repeat(rows.get(0).size()));
        return String.join("\n", lines) + "\n";
    }

    private static String markdown(List<String> row) {
        return row.stream().map(cell -> cell.replace("|", "\\|")).collect(Collectors.joining(" | ", "| ", " |"));
    }

    private static String csv(List<List<String>> rows) {
        return rows.stream()
                .map(row -> row.stream()
                        .map(cell -> cell.matches("[^\",]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
    }
}
