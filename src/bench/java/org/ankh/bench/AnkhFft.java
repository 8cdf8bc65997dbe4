package org.ankh.bench;

import java.nio.file.Path;
import org.ankh.ewald.EwaldSum;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.GlobalMoments;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;

/** The authors' {@code analyze} program, unchanged, on a cubic system tiled 2x2x2. */
record AnkhFft(Bench bench, Path program, Product product) {
    private static final double COULOMB = 332.063714;

    /** Equispaced order, tree depth, layers of images, the order for far images, and Chebyshev order. */
    private static final Object[] ARGUMENTS = {4, 4, 15, 6, 5};

    /**
     * The time of its one application. It knows no bonds, so its error is its distance from the Ewald sum over all
     * pairs, which is then set against the physical energy like every other error.
     */
    Timing warm(Case task) {
        Configuration unit = bench.read(task.system());
        Table moments = GlobalMoments.of(unit);
        Path directory = bench.scratch().resolve("ankh-fft/tests");
        // The program has these two names built in.
        Command.write(directory.resolveSibling("systems/puddle.xyz"), coordinates(unit));
        Command.write(directory.resolveSibling("systems/ankh_puddle.txt"), multipoles(unit, moments));
        Command.Outcome outcome = new Command(directory, program)
                .add(ARGUMENTS)
                .pinned(bench.core(), 1)
                .run();
        double allPairs = outcome.numbers("^Result: (\\S+)")[0] / COULOMB;
        double error = unit.topology().coulomb() * (allPairs - 8 * ewald(unit, moments));
        Answer exact = product.exact(task);
        double seconds = outcome.numbers("Application done\\s+(\\S+)")[0];
        return Timing.of("ankh-fft", task, seconds, new Answer(exact.energy() + error, Answer.NO_FORCES), exact);
    }

    private static double ewald(Configuration unit, Table moments) {
        try (Team team =
                Team.of(LocalCommunicator.single(), Runtime.getRuntime().availableProcessors())) {
            EwaldSum sum = new EwaldSum(team);
            Tally totals = new Tally();
            sum.place(unit.cell(), unit.positions());
            sum.sum(Moments.QUADRUPOLES, moments, Output.ENERGY, new Table(), totals);
            return totals.energy();
        }
    }

    private static String coordinates(Configuration unit) {
        int atoms = unit.topology().atoms();
        double edge = Bench.edge(unit);
        StringBuilder text = new StringBuilder(Command.line(8 * atoms)).append("tiled\n");
        for (int i = 0; i < 8 * atoms; i++) {
            text.append(i + 1).append(" X");
            for (int axis = 0; axis < 3; axis++) {
                text.append(' ').append(unit.positions().column(axis)[i % atoms] + edge * (i / atoms >> axis & 1));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static String multipoles(Configuration unit, Table moments) {
        StringBuilder text = new StringBuilder();
        for (int atom = 0; atom < unit.topology().atoms(); atom++) {
            for (int c = 0; c < Moments.QUADRUPOLE + 9; c++) {
                int entry = c - Moments.QUADRUPOLE;
                int column = entry < 0 ? c : Moments.QUADRUPOLE + Moments.symmetric(entry / 3, entry % 3);
                text.append(moments.column(column)[atom]).append(' ');
            }
            text.append('\n');
        }
        return Command.line(2 * Bench.edge(unit)) + text.toString().repeat(8);
    }
}
