package org.ankh.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.solver.ForceFieldResult;

/** Results for reading: the energy of a single frame and how it was found, or a row for each frame of a trajectory. */
public final class TableReporter implements Reporter {
    private static final int LINE = 100;
    private static final int LABEL = 14;
    private static final List<Work> RANK_COLUMNS =
            List.of(Work.ATOMS, Work.HALO_ATOMS, Work.NEAR_PAIRS, Work.M2L_PAIRS, Work.FFT_LEAVES);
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
        groups(report.groups());
        print("\n");
        setUp(report);
        entry("Evaluation", time(report.costs().slowest().seconds()));
        if (report.analysisSeconds() > 0) {
            entry("Analysis", time(report.analysisSeconds()));
        }
        if (verbose) {
            costs(report.costs(), report.result().iterations());
        }
        return text.toString();
    }

    @Override
    public String plan(PlanSummary choice) {
        text.setLength(0);
        choice(choice, true);
        entry("Ranks", Integer.toString(choice.ranks()));
        entry("Memory", "about " + Math.max(1, Math.round(choice.plan().bytesPerRank() / 1e6)) + " MB per rank");
        return text.toString();
    }

    private void setUp(FrameReport report) {
        Costs costs = report.costs();
        int threads = costs.ranks().get(0).threads();
        choice(report.choice(), verbose);
        entry(
                "Ranks",
                report.choice().ranks() + ", with " + threads + (threads == 1 ? " thread" : " threads")
                        + (report.choice().ranks() == 1 ? "" : " each")
                        + (costs.oversubscribed() ? " (oversubscribed: more threads in all than cores)" : ""));
        entry("Set-up", time(costs.setupSeconds()));
    }

    private void choice(PlanSummary choice, boolean withParameters) {
        entry("Atoms", Long.toString(choice.atoms()));
        entry(
                "Method",
                Names.field(choice.plan().method()) + ", " + choice.plan().kernel() + " kernel");
        if (withParameters) {
            StringJoiner parameters = new StringJoiner(", ").setEmptyValue("none");
            for (Map.Entry<String, Object> parameter :
                    choice.plan().parameters().entrySet()) {
                parameters.add(parameter.getKey().replace('_', '-') + " " + parameter.getValue());
            }
            entry("Parameters", parameters.toString());
        }
    }

    private void costs(Costs costs, int iterations) {
        Effort slowest = costs.slowest();

        StringJoiner phases = new StringJoiner(", ");
        for (Phase phase : Phase.values()) {
            if (slowest.seconds(phase) > 0) {
                phases.add(Names.words(phase) + " " + time(slowest.seconds(phase)));
            }
        }
        entry("Phases", phases.toString());
        StringJoiner work = new StringJoiner(", ");
        for (Work kind : Work.values()) {
            if (costs.total(kind) > 0) {
                work.add(Names.words(kind) + " " + costs.total(kind));
            }
        }
        entry("Work", (iterations > 0 ? work.add("dipole iterations " + iterations) : work).toString());
        if (costs.ranks().size() > 1) {
            ranks(costs.ranks());
        }
    }

    private void ranks(List<Effort> ranks) {
        print("\nRank");
        for (Work kind : RANK_COLUMNS) {
            print(" %12s", Names.words(kind));
        }
        print(" %9s %12s %10s\n", "messages", "bytes", "time");
        for (int rank = 0; rank < ranks.size(); rank++) {
            Effort effort = ranks.get(rank);
            print("%4d", rank);
            for (Work kind : RANK_COLUMNS) {
                print(" %12d", effort.counted(kind));
            }
            print(" %9d %12d %10s\n", effort.messages(), effort.bytes(), time(effort.seconds()));
        }
    }

    private void energies(FrameReport report) {
        ForceFieldResult result = report.result();
        print("Energy (%s)\n", units);
        numbers("  Permanent", result.permanent());
        numbers("  Polarization", result.polarization());
        numbers("  Total", result.energy());
        if (report.forces()) {
            print("\nVirial (%s)\n", units);
            double[] virial = result.virial();
            for (int a = 0; a < 3; a++) {
                numbers("  " + "xyz".charAt(a), virial[3 * a], virial[3 * a + 1], virial[3 * a + 2]);
            }
        }
    }

    private void groups(GroupTable groups) {
        if (groups.rows().length > 0) {
            print("\nPermanent energy between groups (%s)\n", units);
        }
        String name =
                "%-" + groups.names().stream().mapToInt(String::length).max().orElse(1) + "s";
        for (GroupTable.Interaction pair : groups.interactions()) {
            print("  " + name + "  " + name, pair.first(), pair.second());
            values(pair.energy());
            print("\n");
        }
    }

    private void row(FrameReport report) {
        List<GroupTable.Interaction> pairs = report.groups().interactions();
        if (report.frame() == 1) {
            if (verbose) {
                setUp(report);
                print("\n");
            }
            print("Energy (%s)\n%8s %17s %17s %17s", units, "Frame", "Permanent", "Polarization", "Total");
            for (int i = 0; report.forces() && i < SYMMETRIC.length; i++) {
                print(" %17s", "Virial " + "xyz".charAt(SYMMETRIC[i] / 3) + "xyz".charAt(SYMMETRIC[i] % 3));
            }
            for (GroupTable.Interaction pair : pairs) {
                print(" %17s", pair.label());
            }
            print(" %10s\n", "Time");
        }
        ForceFieldResult result = report.result();
        print("%8d", report.frame());
        values(result.permanent(), result.polarization(), result.energy());
        for (int i = 0; report.forces() && i < SYMMETRIC.length; i++) {
            values(result.virial()[SYMMETRIC[i]]);
        }
        for (GroupTable.Interaction pair : pairs) {
            values(pair.energy());
        }
        print(" %10s\n", time(report.costs().slowest().seconds()));
    }

    private void numbers(String label, double... kcal) {
        label(label);
        values(kcal);
        print("\n");
    }

    private void values(double... kcal) {
        for (double value : kcal) {
            print(" %17.6f", units.perKcal() * value);
        }
    }

    /** A labelled line, continued on further lines after its commas. */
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

    @SuppressWarnings("AnnotateFormatMethod")
    private void print(String format, Object... values) {
        text.append(String.format(Locale.ROOT, format, values));
    }

    private static String time(double seconds) {
        return seconds < 1
                ? String.format(Locale.ROOT, "%.2f ms", 1e3 * seconds)
                : String.format(Locale.ROOT, "%.2f s", seconds);
    }
}
