package org.ankh.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ankh.engine.Engine;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;

/**
 * Prints the time of each phase of each kind of pass over 24,000 water atoms, to which {@link StepTimes} is fitted. The
 * arguments are plans such as {@code "fft grid=12x12x12 order=6"}, in place of the usual ones.
 */
public final class CostCalibration {
    private static final List<String> PLANS = List.of(
            "fft grid=9x9x9 order=6",
            "fft grid=12x12x12 order=6",
            "fft grid=16x16x16 order=6",
            "fft grid=12x12x12 order=4",
            "fft grid=12x12x12 order=7",
            "fft grid=12x12x12 order=9",
            "fmm grid=12x12x12 depth=1 order=5 compression=1e-4",
            "fmm grid=12x12x12 depth=1 order=6 compression=1e-5",
            "fmm grid=12x12x12 depth=1 order=6 compression=1e-6");
    private static final List<Phase> PHASES = List.of(Phase.NEAR, Phase.UPWARD, Phase.FFT, Phase.M2L, Phase.DOWNWARD);
    private static final int WARM_UP = 40;
    private static final int REPEATS = 9;

    private CostCalibration() {}

    public static void main(String[] arguments) {
        TestSystem water = Specimen.WATER.generate(24_000, 1);
        System.out.println("median ms in " + PHASES);
        for (String words : arguments.length > 0 ? List.of(arguments) : PLANS) {
            Team team = Team.serial();
            Engine engine = new Engine(team, Requests.parse(words + " reach=1 virial_order=3 precision=single"), false);
            engine.prepare(water.cell(), water.positions(), water.kind(), water.moments(), Budget.UNLIMITED);
            System.out.println(words);
            for (Moments kind : List.of(Moments.CHARGES, Moments.DIPOLES, Moments.QUADRUPOLES)) {
                time(team, engine, water, kind, Output.ENERGY);
                time(team, engine, water, kind, Output.FORCES);
            }
            time(team, engine, water, Moments.QUADRUPOLES, Output.POTENTIAL_GRADIENT);
            time(team, engine, water, Moments.DIPOLE_SET, Output.FIELDS);
        }
    }

    private static void time(Team team, Engine engine, TestSystem water, Moments kind, Output output) {
        double[][] seconds = new double[PHASES.size()][REPEATS];
        Table results = new Table();
        for (int run = 0; run < WARM_UP + REPEATS; run++) {
            team.profile().restart();
            engine.sum(kind, water.moments(), output, results, new Tally());
            for (int phase = 0; phase < seconds.length; phase++) {
                seconds[phase][run % REPEATS] = team.profile().seconds(PHASES.get(phase));
            }
        }
        StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "  %-12s %-19s", kind, output));
        for (double[] phase : seconds) {
            Arrays.sort(phase);
            line.append(String.format(Locale.ROOT, " %6.2f", 1e3 * phase[REPEATS / 2]));
        }
        System.out.println(line);
    }
}
