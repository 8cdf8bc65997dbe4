package org.ankh.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ankh.model.Phase;
import org.ankh.plan.Algorithm;
import org.ankh.report.Effort;
import org.ankh.report.Names;
import org.ankh.study.Chart.Axis;
import org.ankh.study.Chart.Line;

/** Draws a study. Projections, and times from oversubscribed runs, get lines and bars that name them as such. */
record Plots(Study study, List<Row> rows) {
    private static final Axis RANKS = new Axis("ranks", 2);

    void write(Path folder) {
        double[] ranks = rows.stream()
                .mapToDouble(row -> row.run().point().ranks())
                .sorted()
                .toArray();
        double[] ends = {ranks[0], ranks[ranks.length - 1]};
        Axis speedUp = new Axis(study.weak() ? "scaled speed-up" : "speed-up", 2);
        Line linear = new Line("ideal", ends, ends, true);
        chart("speed-up", speedUp, timed(Row::speedUp), List.of(linear)).write(folder.resolve("speedup.png"));
        Line full = new Line("ideal", ends, new double[] {100, 100}, true);
        chart("efficiency", Axis.linear("%"), timed(row -> 100 * row.efficiency()), List.of(full))
                .write(folder.resolve("efficiency.png"));
        List<Line> work = lines("", Plots::source, row -> 100 * row.workImbalance());
        chart("work imbalance", Axis.linear("busiest rank above the mean, %"), work, List.of())
                .write(folder.resolve("imbalance.png"));
        traffic("messages", Effort::messages).write(folder.resolve("messages.png"));
        traffic("kB", effort -> effort.bytes() / 1e3).write(folder.resolve("bytes.png"));
        rows.stream()
                .map(row -> row.run().point().method())
                .distinct()
                .forEach(method -> phases(method).write(folder.resolve("phases-" + Names.field(method) + ".png")));
    }

    private List<Line> timed(ToDoubleFunction<Row> value) {
        return lines("", Run::caveat, value);
    }

    /** Counts hold however many cores there were. */
    private static String source(Run run) {
        return run.kind() == Run.Kind.PROJECTION ? "projection" : "";
    }

    private Chart traffic(String unit, ToDoubleFunction<Effort> sent) {
        return chart(
                "traffic",
                Axis.linear(unit + " that a rank sends in an evaluation"),
                lines(" mean", Plots::source, row -> row.run().overRanks(sent).getAverage()),
                lines(" most", Plots::source, row -> row.run().overRanks(sent).getMax()));
    }

    private List<Line> lines(String suffix, Function<Run, String> caveat, ToDoubleFunction<Row> value) {
        Map<String, List<Row>> series = new LinkedHashMap<>();
        for (Row row : rows) {
            String name = noted(Names.field(row.run().point().method()) + suffix, caveat.apply(row.run()));
            series.computeIfAbsent(name, absent -> new ArrayList<>()).add(row);
        }
        List<Line> lines = new ArrayList<>();
        series.forEach((name, points) -> lines.add(new Line(
                name,
                points.stream().mapToDouble(row -> row.run().point().ranks()).toArray(),
                points.stream().mapToDouble(value).toArray())));
        return lines;
    }

    /** Times are multiplied out to the whole job and divided by its atoms, so that perfect scaling is level. */
    private Chart phases(Algorithm method) {
        List<Run> runs = rows.stream()
                .map(Row::run)
                .filter(run -> run.point().method() == method)
                .toList();
        Map<String, Map<String, Double>> bars = new LinkedHashMap<>();
        for (Run run : runs) {
            Map<Phase, Double> times = new EnumMap<>(run.slowest().phases());
            times.keySet()
                    .removeIf(
                            phase -> runs.stream().allMatch(any -> any.slowest().seconds(phase) == 0));
            Map<String, Double> parts = new LinkedHashMap<>();
            times.forEach((phase, seconds) ->
                    parts.put(Names.field(phase), 1e6 * seconds * run.point().ranks() / run.atoms()));
            String marks =
                    (run.costs().oversubscribed() ? "*" : "") + (source(run).isEmpty() ? "" : " P");
            bars.put(run.point().ranks() + marks, parts);
        }
        String key = "ranks"
                + (runs.stream().anyMatch(run -> run.costs().oversubscribed()) ? "     *: oversubscribed" : "")
                + (runs.stream().anyMatch(run -> !source(run).isEmpty()) ? "     P: projection" : "");
        String title = title("phases of " + Names.field(method));
        return Chart.stackedBars(title, key, "µs on the slowest rank, for each atom of a rank's share", bars);
    }

    private Chart chart(String subject, Axis y, List<Line> lines, List<Line> more) {
        return Chart.lines(
                title(subject),
                RANKS,
                y,
                Stream.concat(lines.stream(), more.stream()).toList());
    }

    private String title(String subject) {
        return (study.weak() ? "Weak" : "Strong") + " scaling, "
                + study.subject().input().getFileName() + ": " + subject;
    }

    private static String noted(String name, String note) {
        return note.isEmpty() ? name : name + " (" + note + ")";
    }
}
