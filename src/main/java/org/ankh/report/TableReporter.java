package org.ankh.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.ankh.forcefield.Evaluated;
import org.ankh.model.Phase;
import org.ankh.model.Work;

/** Results for reading: the full account of a single frame, or a row for each frame of a trajectory. */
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

    public TableReporter(Units units, boolean trajectory) {
        this.units = units;
        this.trajectory = trajectory;
    }

    @Override
    public String frame(FrameReport report) {
        text.setLength(0);
        Costs costs = report.costs();
        if (report.frame() == 1) {
            choice(report.choice());
            String mark = costs.oversubscribed() ? " (oversubscribed: more threads in all than cores)" : "";
            entry("Threads", costs.ranks().get(0).threads() + " per rank" + mark);
            entry("Set-up", time(costs.setupSeconds()));
        }
        if (trajectory) {
            row(report);
        } else {
            costs(costs, report.result().iterations());
            energies(report);
        }
        return text.toString();
    }

    @Override
    public String plan(PlanSummary choice, long bytesPerRank) {
        text.setLength(0);
        choice(choice);
        entry("Memory", "about " + Math.max(1, Math.round(bytesPerRank / 1e6)) + " MB per rank");
        return text.toString();
    }

    private void choice(PlanSummary choice) {
        entry("Atoms", Long.toString(choice.atoms()));
        entry("Method", Names.field(choice.method()) + ", " + choice.kernel() + " kernel");
        StringJoiner parameters = new StringJoiner(", ").setEmptyValue("none");
        for (Map.Entry<String, Object> parameter : choice.parameters().entrySet()) {
            parameters.add(parameter.getKey().replace('_', '-') + " " + parameter.getValue());
        }
        entry("Parameters", parameters.toString());
        entry("Ranks", Integer.toString(choice.ranks()));
    }

    private void costs(Costs costs, int iterations) {
        Effort slowest = costs.slowest();
        entry("Evaluation", time(slowest.seconds()));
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
        Evaluated result = report.result();
        print("\nEnergy (%s)\n", units);
        numbers("  Permanent", result.permanent());
        numbers("  Polarization", result.polarization());
        numbers("  Total", result.total());
        if (report.forces()) {
            print("\nVirial (%s)\n", units);
            double[] virial = result.virial();
            for (int a = 0; a < 3; a++) {
                numbers("  " + "xyz".charAt(a), virial[3 * a], virial[3 * a + 1], virial[3 * a + 2]);
            }
        }
    }

    private void row(FrameReport report) {
        if (report.frame() == 1) {
            entry("Units", units.toString());
            print("\n%8s %10s %17s %17s %17s", "Frame", "Time", "Permanent", "Polarization", "Total");
            for (int i = 0; report.forces() && i < SYMMETRIC.length; i++) {
                print(" %17s", "Virial " + "xyz".charAt(SYMMETRIC[i] / 3) + "xyz".charAt(SYMMETRIC[i] % 3));
            }
            print("\n");
        }
        Evaluated result = report.result();
        print("%8d %10s", report.frame(), time(report.costs().slowest().seconds()));
        values(result.permanent(), result.polarization(), result.total());
        for (int i = 0; report.forces() && i < SYMMETRIC.length; i++) {
            values(result.virial()[SYMMETRIC[i]]);
        }
        print("\n");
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
