package org.ankh.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ankh.bench.Measurements.Section;

/** Tables of figures and the list of runs behind them, rewritten as Markdown and CSV after every pass. */
final class Report {
    private static final String PARAMETERS = "parameters.";

    private final Path directory;
    private final String setting;
    private final Map<Section, Map<String, List<Figure>>> sections = new LinkedHashMap<>();
    private final Set<List<String>> runs = new LinkedHashSet<>();

    /** @param setting the machine and the programs */
    Report(Path directory, String setting) {
        this.directory = directory;
        this.setting = setting;
        runs.add(List.of(
                "Program", "Case", "Seconds", "Energy error", "Force error", "Set-up seconds", "Plan", "Phases (%)"));
    }

    void add(Section section, Figure figure) {
        sections.computeIfAbsent(section, key -> new LinkedHashMap<>())
                .computeIfAbsent(figure.label(), key -> new ArrayList<>())
                .add(figure);
        add(figure.timings());
    }

    void add(List<Timing> timings) {
        for (Timing run : timings) {
            runs.add(List.of(
                    run.program(),
                    run.task().toString(),
                    Figure.rounded(run.seconds()),
                    error(run.energyError()),
                    error(run.forceError()),
                    run.fields().isEmpty() ? "" : Figure.rounded(run.number("timing.setup_s")),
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

    /** The setting and the tables, as Markdown. */
    String summary() {
        StringBuilder text = new StringBuilder(setting).append('\n');
        sections.forEach((section, lines) -> {
            List<List<String>> rows = new ArrayList<>();
            rows.add(List.of("Case", Product.NAME, section.other(), section.figure(), "Range"));
            lines.values().forEach(passes -> rows.add(row(passes)));
            text.append("\n## ").append(section.title()).append("\n\n").append(table(rows));
        });
        return text.toString();
    }

    /** The median of the passes' figures, and of each program's times. */
    private static List<String> row(List<Figure> passes) {
        Figure middle = median(passes.stream(), Figure::value);
        List<String> row = new ArrayList<>(List.of(middle.label(), "", ""));
        for (int side = 0; side < middle.timings().size(); side++) {
            int program = side;
            Stream<Timing> timings = passes.stream().map(pass -> pass.timings().get(program));
            row.set(1 + side, median(timings, Timing::seconds).toString());
        }
        DoubleSummaryStatistics all = passes.stream().mapToDouble(Figure::value).summaryStatistics();
        row.add(Figure.rounded(middle.value()) + middle.unit());
        row.add(passes.size() < 2 ? "" : Figure.rounded(all.getMin()) + " to " + Figure.rounded(all.getMax()));
        return row;
    }

    private static <T> T median(Stream<T> values, ToDoubleFunction<T> measure) {
        List<T> sorted = values.sorted(Comparator.comparingDouble(measure)).toList();
        return sorted.get(sorted.size() / 2);
    }

    private void write() {
        Command.write(directory.resolve("results.md"), summary() + "\n## Runs\n\n" + table(List.copyOf(runs)));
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
