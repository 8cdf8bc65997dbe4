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
import org.ankh.report.Units;
import org.ankh.study.Chart;

/** Collects the energy terms, or the energies between groups, for a chart against the frame. */
final class FramePlot {
    /** The lines that a legend can tell apart, and the strongest of the first frame from which they are chosen. */
    private static final int SHOWN = 10;

    private static final int KEPT = 200;

    private final Map<String, DoubleStream.Builder> series = new LinkedHashMap<>();
    private boolean grouped;
    private int available;

    void add(FrameReport report) {
        Map<String, Double> values = values(report);
        if (series.isEmpty()) {
            available = values.size();
            Comparator<String> order =
                    Comparator.comparingDouble(name -> grouped ? -Math.abs(values.getOrDefault(name, 0.0)) : 0);
            values.keySet().stream()
                    .sorted(order)
                    .limit(KEPT)
                    .forEach(name -> series.put(name, DoubleStream.builder()));
        }
        series.forEach((name, line) -> line.add(values.getOrDefault(name, Double.NaN)));
    }

    /** A group's energy with itself would dwarf those between groups. */
    private Map<String, Double> values(FrameReport report) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (GroupTable.Interaction pair : report.groups().interactions()) {
            if (!pair.first().equals(pair.second())) {
                values.put(pair.label(), pair.energy());
            }
        }
        grouped |= !values.isEmpty();
        if (!grouped) {
            values.put("permanent", report.result().permanent());
            values.put("polarization", report.result().polarization());
            values.put("total", report.result().energy());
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
            boolean polarized = Arrays.stream(lines.get(1).y()).anyMatch(value -> value != 0);
            return Chart.panels("Electrostatic energy", x, y, polarized ? lines : lines.subList(0, 1));
        }
        lines.sort(Comparator.comparingDouble(line ->
                -Arrays.stream(line.y()).filter(Double::isFinite).map(Math::abs).sum()));
        String choice = available > SHOWN ? ": the strongest " + SHOWN + " of " + available : "";
        return Chart.lines(
                "Permanent energy between groups" + choice, x, y, lines.subList(0, Math.min(SHOWN, lines.size())));
    }
}
