package org.ankh.study;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.ankh.report.Names;
import org.ankh.report.OutputFile;
import org.ankh.report.RankCost;
import org.jspecify.annotations.Nullable;

/** Writes a study's figures as lines for the terminal and as CSV files, whose columns are a released interface. */
final class StudyTables {
    static final String HEADING =
            "method  ranks       atoms    time/ms  speed-up efficiency imbalance  messages         kB\n";

    private StudyTables() {}

    /** The line for a case, under {@link #HEADING}. Messages and bytes are the mean over the ranks. */
    static String line(StudyRow row) {
        CaseResult run = row.run();
        String text = String.format(
                Locale.ROOT,
                "%-7s %5d %11d %10.2f %9.2f %9.0f%% %8.1f%% %9.1f %10.1f  %s",
                Names.of(run.point().method()),
                run.point().ranks(),
                run.atoms(),
                1e3 * run.slowest().seconds(),
                row.speedUp(),
                100 * row.efficiency(),
                100 * row.workImbalance(),
                run.overRanks(RankCost::messages).getAverage(),
                run.overRanks(RankCost::bytes).getAverage() / 1e3,
                run.caveat());
        return text.replace("NaN%", "   -").stripTrailing() + "\n";
    }

    static void write(Path folder, Path input, List<StudyRow> rows) {
        List<Map<String, String>> runs = new ArrayList<>();
        List<Map<String, String>> ranks = new ArrayList<>();
        for (StudyRow row : rows) {
            runs.add(summary(input, row));
            for (int rank = 0; rank < row.run().point().ranks(); rank++) {
                ranks.add(rank(row.run(), rank));
            }
        }
        write(folder.resolve("runs.csv"), runs);
        write(folder.resolve("ranks.csv"), ranks);
    }

    private static Map<String, String> summary(Path input, StudyRow row) {
        CaseResult run = row.run();
        Map<String, String> cells = identify(run);
        cells.put("input", text(input.toString()));
        cells.put("replicate", run.point().replicate());
        cells.put("atoms", Long.toString(run.atoms()));
        cells.put("method_run", Names.of(run.method()));
        cells.put(
                "parameters",
                text(run.parameters().entrySet().stream()
                        .map(parameter -> parameter.getKey() + "=" + parameter.getValue())
                        .collect(Collectors.joining(" "))));
        run.energies().forEach((term, energy) -> cells.put(term + "_energy", number(energy)));
        cells.put("energy_agrees", flag(row.energyAgrees()));
        cells.put("counts_match", flag(row.countsMatch()));
        cells.put("speedup", number(row.speedUp()));
        cells.put("efficiency", number(row.efficiency()));
        cells.put("work_imbalance", number(row.workImbalance()));
        cells.put("time_imbalance", number(row.timeImbalance()));
        for (String work : List.of("atoms", "near_pairs", "m2l_pairs")) {
            cells.put(work + "_imbalance", number(row.imbalance(work)));
        }
        cells.put("messages_mean", number(run.overRanks(RankCost::messages).getAverage()));
        cells.put("messages_max", number(run.overRanks(RankCost::messages).getMax()));
        cells.put("bytes_mean", number(run.overRanks(RankCost::bytes).getAverage()));
        cells.put("bytes_max", number(run.overRanks(RankCost::bytes).getMax()));
        cells.put("setup_s", number(run.cost().setupSeconds()));
        addTimes(run.slowest(), cells);
        return cells;
    }

    private static Map<String, String> rank(CaseResult run, int rank) {
        RankCost cost = run.ranks().get(rank);
        Map<String, String> cells = identify(run);
        cells.put("rank", Integer.toString(rank));
        cost.work().forEach((kind, count) -> cells.put(kind, count.toString()));
        cells.put("messages", Long.toString(cost.messages()));
        cells.put("bytes", Long.toString(cost.bytes()));
        addTimes(cost, cells);
        return cells;
    }

    private static Map<String, String> identify(CaseResult run) {
        Map<String, String> cells = new LinkedHashMap<>();
        cells.put("kind", run.projected() ? "projection" : "measured");
        cells.put("method", Names.of(run.point().method()));
        cells.put("ranks", Integer.toString(run.point().ranks()));
        cells.put("oversubscribed", flag(run.cost().oversubscribed()));
        return cells;
    }

    private static void addTimes(RankCost cost, Map<String, String> cells) {
        cells.put("threads", Integer.toString(cost.threads()));
        cells.put("evaluation_s", number(cost.seconds()));
        cost.phases().forEach((phase, seconds) -> cells.put(phase + "_s", number(seconds)));
    }

    /** Quotes a text. It gets a leading apostrophe if a spreadsheet would take it for a formula. */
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
