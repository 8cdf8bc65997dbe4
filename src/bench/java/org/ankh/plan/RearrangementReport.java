package org.ankh.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ankh.solver.Method;
import org.ankh.solver.RearrangementSweep;
import org.ankh.testing.Rearrangement;

/** Prints the largest errors of trajectories that change their character: {@code [SEEDS [SIDE [FRAMES [KIND...]]]]}. */
public final class RearrangementReport {
    private static final double[][] TOLERANCES = {{1e-5, 5e-4}, {1e-3, 1e-2}, {1e-2, 1e-4}, {1e-7, 1e-5}};
    private static final Method[] METHODS = {Method.AUTO, Method.FMM, Method.FFT};

    private RearrangementReport() {}

    public static void main(String[] arguments) {
        int seeds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 4;
        int side = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 10;
        int frames = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 12;
        List<String> named = Arrays.stream(arguments).skip(3).toList();
        System.out.println("| Trajectory | Largest share of a bound | Most plans |\n|---|---|---|");
        for (Rearrangement kind : Rearrangement.values()) {
            if (named.isEmpty() || named.contains(kind.name())) {
                List<RearrangementSweep.Run> runs = new ArrayList<>();
                for (int seed = 0; seed < seeds; seed++) {
                    runs.addAll(run(new RearrangementSweep(kind.frames(side, frames, seed)), seed));
                }
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %.2f | %d |%n",
                        kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        runs.stream()
                                .mapToDouble(RearrangementSweep.Run::worst)
                                .max()
                                .orElseThrow(),
                        runs.stream()
                                .mapToInt(RearrangementSweep.Run::plans)
                                .max()
                                .orElseThrow());
                System.err.println(runs.stream()
                        .map(run -> String.format(Locale.ROOT, "%.2f/%d", run.worst(), run.plans()))
                        .toList());
            }
        }
    }

    /** The default tolerances with and without forces, and one other pair. */
    private static List<RearrangementSweep.Run> run(RearrangementSweep sweep, int seed) {
        double[] usual = TOLERANCES[0];
        double[] other = TOLERANCES[1 + seed % 3];
        return List.of(
                sweep.run(METHODS[seed % 3], 1, true, false, usual[0], usual[1]),
                sweep.run(METHODS[(seed + 1) % 3], 1, false, true, usual[0], usual[1]),
                sweep.run(METHODS[(seed + 2) % 3], 1, true, true, other[0], other[1]));
    }
}
