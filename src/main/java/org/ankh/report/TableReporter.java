package org.ankh.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Prints results for people to read: a summary for a single frame, or a row for each frame of a trajectory. */
public final class TableReporter implements Reporter {
    private static final int LINE = 100;
    private static final int LABEL = 14;
    private static final String ENERGY = " %17.6f";
    private static final List<String> RANK_COLUMNS =
            List.of("atoms", "halo_atoms", "near_pairs", "m2l_pairs", "fft_leaves");

    /** Positions of xx, yy, zz, xy, xz and yz in a matrix by rows. */
    private static final int[] SYMMETRIC = {0, 4, 8, 1, 2, 5};

    private final StringBuilder text = new StringBuilder();
    private final Units units;
    private final boolean trajectory;
    private final boolean verbose;

    public TableReporter(Units units, boolean trajectory, boolean verbose) {
        this.verbose = verbose;
        this.units = units;
        this.trajectory = trajectory;
    }

    @Override
    public String frame(FrameReport report) {
        text.setLength(0);
        if (trajectory) {
            row(report);
            return text.toString();
        }
        energies(report);
        report.groups().forEach(this::groups);
        print("\n");
        setUp(report);
        entry("Evaluation", time(report.cost().slowest().seconds()));
        if (report.analysisSeconds() > 0) {
            entry("Analysis", time(report.analysisSeconds()));
        }
        if (verbose) {
            cost(report.cost(), report.result().iterations());
        }
        return text.toString();
    }

    @Override
    public String plan(PlanSummary summary) {
        text.setLength(0);
        method(summary, true);
        entry("Ranks", Integer.toString(summary.ranks()));
        entry("Memory", "about " + Math.max(1, Math.round(summary.plan().bytesPerRank() / 1e6)) + " MB per rank");
        return text.toString();
    }

    private void setUp(FrameReport report) {
        JobCost cost = report.cost();
        int threads = cost.ranks().get(0).threads();
        method(report.summary(), verbose);
        entry(
                "Ranks",
                report.summary().ranks() + ", with " + threads + (threads == 1 ? " thread" : " threads")
                        + (report.summary().ranks() == 1 ? "" : " each")
                        + (cost.oversubscribed() ? " (oversubscribed: more threads in all than cores)" : ""));
        entry("Plans", Long.toString(report.plans()));
        entry("Set-up", time(cost.setupSeconds()));
    }

    private void method(PlanSummary summary, boolean withParameters) {
        entry("Atoms", Long.toString(summary.atoms()));
        entry(
                "Method",
                Names.of(summary.plan().method()) + ", " + summary.plan().kernel() + " kernel");
        if (withParameters) {
            StringJoiner parameters = new StringJoiner(", ").setEmptyValue("none");
            for (Map.Entry<String, Object> parameter :
                    summary.plan().parameters().entrySet()) {
                parameters.add(parameter.getKey().replace('_', '-') + " " + parameter.getValue());
            }
            entry("Parameters", parameters.toString());
        }
    }

    private void cost(JobCost cost, int iterations) {
        RankCost slowest = cost.slowest();
        StringJoiner phases = new StringJoiner(", ");
        for (String phase : slowest.phases().keySet()) {
            if (slowest.seconds(phase) > 0) {
                phases.add(Names.words(phase) + " " + time(slowest.seconds(phase)));
            }
        }
        entry("Phases", phases.toString());
        StringJoiner work = new StringJoiner(", ");
        for (String kind : slowest.work().keySet()) {
            if (cost.total(kind) > 0) {
                work.add(Names.words(kind) + " " + cost.total(kind));
            }
        }
        entry("Work", (iterations > 0 ? work.add("dipole iterations " + iterations) : work).toString());
        if (cost.ranks().size() > 1) {
            ranks(cost.ranks());
        }
    }

    private void ranks(List<RankCost> ranks) {
        print("\nRank");
        for (String kind : RANK_COLUMNS) {
            print(" %12s", Names.words(kind));
        }
        print(" %9s %12s %10s\n", "messages", "bytes", "time");
        for (int rank = 0; rank < ranks.size(); rank++) {
            RankCost cost = ranks.get(rank);
            print("%4d", rank);
            for (String kind : RANK_COLUMNS) {
                print(" %12d", cost.counted(kind));
            }
            print(" %9d %12d %10s\n", cost.messages(), cost.bytes(), time(cost.seconds()));
        }
    }

    private void energies(FrameReport report) {
        print("Energy (%s)\n", units);
        String label = "  " + padding(report.energies().keySet());
        report.energies().forEach((name, energy) -> numbers(format(label, Names.heading(name)), energy));
        if (report.hasVirial()) {
            print("\nVirial (%s)\n", units);
            double[] virial = report.result().virial();
            for (int a = 0; a < 3; a++) {
                numbers(format(label, "xyz".charAt(a)), virial[3 * a], virial[3 * a + 1], virial[3 * a + 2]);
            }
        }
    }

    private void groups(GroupTable groups) {
        print("\n%s energy between groups (%s)\n", Names.heading(groups.term()), units);
        String name = padding(groups.names());
        for (GroupTable.Interaction pair : groups.interactions()) {
            numbers(format("  " + name + "  " + name, pair.first(), pair.second()), pair.energy());
        }
    }

    private void row(FrameReport report) {
        List<Map.Entry<String, Double>> columns = new ArrayList<>();
        report.energies().forEach((name, energy) -> columns.add(Map.entry(Names.heading(name), energy)));
        for (int i = 0; report.hasVirial() && i < SYMMETRIC.length; i++) {
            String name = "Virial " + "xyz".charAt(SYMMETRIC[i] / 3) + "xyz".charAt(SYMMETRIC[i] % 3);
            columns.add(Map.entry(name, report.result().virial()[SYMMETRIC[i]]));
        }
        report.interactions().forEach(pair -> columns.add(Map.entry(pair.label(), pair.energy())));
        if (report.frame() == 1) {
            if (verbose) {
                setUp(report);
                print("\n");
            }
            print("Energy (%s)\n%8s", units, "Frame");
            columns.forEach(column -> print(" %17s", column.getKey()));
            print(" %6s %10s\n", "Plans", "Time");
        }
        print("%8d", report.frame());
        columns.forEach(column -> print(ENERGY, units.perKcal() * column.getValue()));
        print(" %6d %10s\n", report.plans(), time(report.cost().slowest().seconds()));
    }

    private void numbers(String label, double... kcal) {
        text.append(label);
        for (double value : kcal) {
            print(ENERGY, units.perKcal() * value);
        }
        print("\n");
    }

    /** The format that pads any of these names to the length of the longest. */
    private static String padding(Collection<String> names) {
        return "%-" + names.stream().mapToInt(String::length).max().orElse(1) + "s";
    }

    /** Prints a labelled line. A long value is broken after its commas. */
    private void entry(String label, String value) {
        label(label);
        String rest = value;
        while (LABEL + rest.length() > LINE && rest.lastIndexOf(',', LINE - LABEL - 1) > 0) {
            int comma = rest.lastIndexOf(',', LINE - LABEL - 1);
            text.append(rest, 0, comma + 1).append('\n');
            label("");
            rest = rest.substring(comma + 1).strip();
        }
        text.append(rest).append('\n');
    }

    private void label(String label) {
        text.append(label).append(" ".repeat(LABEL - label.length()));
    }

    private void print(String format, Object... values) {
        text.append(format(format, values));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    private static String time(double seconds) {
        return seconds < 1 ? format("%.2f ms", 1e3 * seconds) : format("%.2f s", seconds);
    }
}
