package org.ankh.study;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.report.Effort;
import org.ankh.report.Names;
import org.ankh.report.OutputFile;
import org.jspecify.annotations.Nullable;

/** A study's figures as CSV files and as lines for the terminal. */
final class Tables {
    static final String HEADING = String.format(
            Locale.ROOT,
            "%-7s %5s %11s %10s %9s %10s %9s %9s %10s%n",
            "method",
            "ranks",
            "atoms",
            "time/ms",
            "speed-up",
            "efficiency",
            "imbalance",
            "messages",
            "kB");

    private Tables() {}

    /** Under {@link #HEADING}. The traffic is that of a mean rank. */
    static String line(Row row) {
        Run run = row.run();
        String text = String.format(
                Locale.ROOT,
                "%-7s %5d %11d %10.2f %9.2f %9.0f%% %8.1f%% %9.1f %10.1f  %s",
                Names.field(run.point().method()),
                run.point().ranks(),
                run.atoms(),
                1e3 * run.slowest().seconds(),
                row.speedUp(),
                100 * row.efficiency(),
                100 * row.workImbalance(),
                run.overRanks(Effort::messages).getAverage(),
                run.overRanks(Effort::bytes).getAverage() / 1e3,
                run.caveat());
        return text.replace("NaN%", "   -").stripTrailing() + System.lineSeparator();
    }

    static void write(Path folder, Path input, List<Row> rows) {
        List<Map<String, String>> runs = new ArrayList<>();
        List<Map<String, String>> ranks = new ArrayList<>();
        for (Row row : rows) {
            runs.add(summary(input, row));
            for (int rank = 0; rank < row.run().point().ranks(); rank++) {
                ranks.add(rank(row.run(), rank));
            }
        }
        write(folder.resolve("runs.csv"), runs);
        write(folder.resolve("ranks.csv"), ranks);
    }

    private static Map<String, String> summary(Path input, Row row) {
        Run run = row.run();
        Map<String, String> cells = identify(run);
        cells.put("input", text(input.toString()));
        cells.put("replicate", run.point().replicate());
        cells.put("atoms", Long.toString(run.atoms()));
        cells.put("method_run", Names.field(run.method()));
        cells.put(
                "parameters",
                text(run.parameters().entrySet().stream()
                        .map(parameter -> parameter.getKey().label() + "=" + parameter.getValue())
                        .collect(Collectors.joining(" "))));
        cells.put("permanent_energy", number(run.energy().permanent()));
        cells.put("polarization_energy", number(run.energy().polarization()));
        cells.put("energy_agrees", flag(row.energyAgrees()));
        cells.put("counts_match", flag(row.countsMatch()));
        cells.put("speedup", number(row.speedUp()));
        cells.put("efficiency", number(row.efficiency()));
        cells.put("work_imbalance", number(row.workImbalance()));
        cells.put("time_imbalance", number(row.timeImbalance()));
        for (Work work : List.of(Work.ATOMS, Work.NEAR_PAIRS, Work.M2L_PAIRS)) {
            cells.put(Names.field(work) + "_imbalance", number(row.imbalance(work)));
        }
        cells.put("messages_mean", number(run.overRanks(Effort::messages).getAverage()));
        cells.put("messages_max", number(run.overRanks(Effort::messages).getMax()));
        cells.put("bytes_mean", number(run.overRanks(Effort::bytes).getAverage()));
        cells.put("bytes_max", number(run.overRanks(Effort::bytes).getMax()));
        cells.put("setup_s", number(run.costs().setupSeconds()));
        addTimes(run.slowest(), cells);
        return cells;
    }

    private static Map<String, String> rank(Run run, int rank) {
        Effort effort = run.efforts().get(rank);
        Map<String, String> cells = identify(run);
        cells.put("rank", Integer.toString(rank));
        for (Work work : Work.values()) {
            cells.put(Names.field(work), Long.toString(effort.counted(work)));
        }
        cells.put("messages", Long.toString(effort.messages()));
        cells.put("bytes", Long.toString(effort.bytes()));
        addTimes(effort, cells);
        return cells;
    }

    private static Map<String, String> identify(Run run) {
        Map<String, String> cells = new LinkedHashMap<>();
        cells.put("kind", Names.field(run.kind()));
        cells.put("method", Names.field(run.point().method()));
        cells.put("ranks", Integer.toString(run.point().ranks()));
        cells.put("oversubscribed", flag(run.costs().oversubscribed()));
        return cells;
    }

    private static void addTimes(Effort effort, Map<String, String> cells) {
        cells.put("threads", Integer.toString(effort.threads()));
        cells.put("evaluation_s", number(effort.seconds()));
        for (Phase phase : Phase.values()) {
            cells.put(Names.field(phase) + "_s", number(effort.seconds(phase)));
        }
    }

    /** Quoted, and behind an apostrophe if a spreadsheet would take it for a formula. */
    static String text(String value) {
        boolean formula = !value.isEmpty() && ("=+-@".indexOf(value.charAt(0)) >= 0 || value.charAt(0) <= ' ');
        return '"' + (formula ? "'" : "") + value.replace("\"", "\"\"") + '"';
    }

    private static String number(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }

    private static String flag(@Nullable Boolean value) {
        return value == null ? "" : value.toString();
    }

    private static void write(Path file, List<Map<String, String>> records) {
        StringBuilder csv = new StringBuilder(String.join(",", records.get(0).keySet())).append('\n');
        records.forEach(cells -> csv.append(String.join(",", cells.values())).append('\n'));
        OutputFile.save(file, csv.toString().getBytes(StandardCharsets.UTF_8));
    }
}
