package org.ankh.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ankh.report.FrameReport;
import org.ankh.report.GroupTable;
import org.ankh.report.Names;
import org.ankh.report.Units;
import org.ankh.study.Chart;

/** Collects the energy terms, or the energies between groups, and charts them against the frame for {@code --plot}. */
final class EnergyPlot {
    /** A legend cannot tell more lines apart. */
    private static final int SHOWN = 10;

    /** The lines shown are chosen from this many pairs of groups: the strongest in the first frame. */
    private static final int KEPT = 200;

    private final Map<String, DoubleStream.Builder> series = new LinkedHashMap<>();
    private boolean grouped;
    private boolean optionalTerms;
    private int available;

    void add(FrameReport report) {
        Map<String, Double> values = values(report);
        if (series.isEmpty()) {
            available = values.size();
            optionalTerms = !AnalysisRun.optionalTerms(report.result()).isEmpty();
            Comparator<String> order =
                    Comparator.comparingDouble(name -> grouped ? -Math.abs(values.getOrDefault(name, 0.0)) : 0);
            values.keySet().stream()
                    .sorted(order)
                    .limit(KEPT)
                    .forEach(name -> series.put(name, DoubleStream.builder()));
        }
        series.forEach((name, line) -> line.add(values.getOrDefault(name, Double.NaN)));
    }

    /** A frame's values by their lines. A group's energy with itself is left out, as it would dwarf the others. */
    private Map<String, Double> values(FrameReport report) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (GroupTable.Interaction pair : report.interactions()) {
            if (!pair.first().equals(pair.second())) {
                values.put(pair.label(), pair.energy());
            }
        }
        grouped |= !values.isEmpty();
        if (!grouped) {
            report.energies().forEach((name, energy) -> values.put(Names.words(name), energy));
        }
        return values;
    }

    Chart chart(Units units) {
        List<Chart.Line> lines = new ArrayList<>();
        series.forEach((name, line) -> {
            double[] y = line.build().map(value -> units.perKcal() * value).toArray();
            lines.add(new Chart.Line(
                    name, IntStream.rangeClosed(1, y.length).asDoubleStream().toArray(), y));
        });
        Chart.Axis x = Chart.Axis.linear("frame");
        Chart.Axis y = Chart.Axis.linear(units.toString());
        if (!grouped) {
            String title = optionalTerms ? "Nonbonded energy" : "Electrostatic energy";
            lines.removeIf(line -> line.name().equals("polarization")
                    && Arrays.stream(line.y()).allMatch(v -> v == 0));
            // With a single term, the total is that term again.
            return Chart.panels(title, x, y, lines.size() > 2 ? lines : lines.subList(0, 1));
        }
        lines.sort(Comparator.comparingDouble(line ->
                -Arrays.stream(line.y()).filter(Double::isFinite).map(Math::abs).sum()));
        String choice = available > SHOWN ? ": the strongest " + SHOWN + " of " + available : "";
        return Chart.lines(
                (optionalTerms ? "Energy" : "Permanent energy") + " between groups" + choice,
                x,
                y,
                lines.subList(0, Math.min(SHOWN, lines.size())));
    }
}
