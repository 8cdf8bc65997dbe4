package org.ankh.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ankh.report.Names;
import org.ankh.report.RankCost;
import org.ankh.solver.Method;
import org.ankh.study.Chart.Axis;
import org.ankh.study.Chart.Line;

/** Draws a study's plots. Projections, and times from oversubscribed runs, are labelled as such. */
record StudyPlots(Study study, List<StudyRow> rows) {
    private static final Axis RANKS = new Axis("ranks", 2);

    void write(Path folder) {
        double[] ranks = rows.stream()
                .mapToDouble(row -> row.run().point().ranks())
                .sorted()
                .toArray();
        double[] ends = {ranks[0], ranks[ranks.length - 1]};
        Axis speedUp = new Axis(study.weak() ? "scaled speed-up" : "speed-up", 2);
        Line linear = new Line("ideal", ends, ends, true);
        chart("speed-up", speedUp, timed(StudyRow::speedUp), List.of(linear)).write(folder.resolve("speedup.png"));
        Line full = new Line("ideal", ends, new double[] {100, 100}, true);
        chart("efficiency", Axis.linear("%"), timed(row -> 100 * row.efficiency()), List.of(full))
                .write(folder.resolve("efficiency.png"));
        List<Line> work = lines("", StudyPlots::source, row -> 100 * row.workImbalance());
        chart("work imbalance", Axis.linear("busiest rank above the mean, %"), work, List.of())
                .write(folder.resolve("imbalance.png"));
        traffic("messages", RankCost::messages).write(folder.resolve("messages.png"));
        traffic("kB", cost -> cost.bytes() / 1e3).write(folder.resolve("bytes.png"));
        rows.stream()
                .map(row -> row.run().point().method())
                .distinct()
                .forEach(method -> phases(method).write(folder.resolve("phases-" + Names.of(method) + ".png")));
    }

    private List<Line> timed(ToDoubleFunction<StudyRow> value) {
        return lines("", CaseResult::caveat, value);
    }

    /** Unlike times, counts hold on an oversubscribed machine too, so only a projection is marked. */
    private static String source(CaseResult run) {
        return run.projected() ? "projection" : "";
    }

    private Chart traffic(String unit, ToDoubleFunction<RankCost> sent) {
        return chart(
                "traffic",
                Axis.linear(unit + " that a rank sends in an evaluation"),
                lines(
                        " mean",
                        StudyPlots::source,
                        row -> row.run().overRanks(sent).getAverage()),
                lines(
                        " most",
                        StudyPlots::source,
                        row -> row.run().overRanks(sent).getMax()));
    }

    private List<Line> lines(String suffix, Function<CaseResult, String> caveat, ToDoubleFunction<StudyRow> value) {
        Map<String, List<StudyRow>> series = new LinkedHashMap<>();
        for (StudyRow row : rows) {
            String name = noted(Names.of(row.run().point().method()) + suffix, caveat.apply(row.run()));
            series.computeIfAbsent(name, absent -> new ArrayList<>()).add(row);
        }
        List<Line> lines = new ArrayList<>();
        series.forEach((name, points) -> lines.add(new Line(
                name,
                points.stream().mapToDouble(row -> row.run().point().ranks()).toArray(),
                points.stream().mapToDouble(value).toArray())));
        return lines;
    }

    /** Each time is divided by the atoms of a rank's share, so that with perfect scaling all bars are equally high. */
    private Chart phases(Method method) {
        List<CaseResult> runs = rows.stream()
                .map(StudyRow::run)
                .filter(run -> run.point().method() == method)
                .toList();
        Map<String, Map<String, Double>> bars = new LinkedHashMap<>();
        for (CaseResult run : runs) {
            Map<String, Double> parts = new LinkedHashMap<>(run.slowest().phases());
            parts.keySet()
                    .removeIf(
                            phase -> runs.stream().allMatch(any -> any.slowest().seconds(phase) == 0));
            parts.replaceAll((phase, seconds) -> 1e6 * seconds * run.point().ranks() / run.atoms());
            String marks = (run.cost().oversubscribed() ? "*" : "") + (run.projected() ? " P" : "");
            bars.put(run.point().ranks() + marks, parts);
        }
        String key = "ranks"
                + (runs.stream().anyMatch(run -> run.cost().oversubscribed()) ? "     *: oversubscribed" : "")
                + (runs.stream().anyMatch(CaseResult::projected) ? "     P: projection" : "");
        String title = title("phases of " + Names.of(method));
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
                + study.workload().input().getFileName() + ": " + subject;
    }

    private static String noted(String name, String note) {
        return note.isEmpty() ? name : name + " (" + note + ")";
    }
}
