package org.ankh.forcefield.pairterm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.solver.Analysis;
import org.ankh.solver.Atoms;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The machinery of pair terms against a plain double loop, with the toy term, whose cutoff makes any lost pair show.
 */
@Tag("slow")
class PairTermTest {
    private static final double[] HEIGHTS = {1, -0.7, 0.4, 1.3, -1.1, 0.6, 0.9};
    private static final double[] WIDTHS = {4, 5, 6, 4.5, 7};
    private static final double[] SCALES = {0, 0.25, 0.5, 1};

    /** Atoms 0 and 4 have a scale of their own. */
    private record Gaussians(double cutoff) implements DoubleLoop.Definition {
        @Override
        public double energy(int i, int j, boolean bonded, boolean within, double r) {
            int bonds = bonded ? Chains.bondsApart(i, j) : -1;
            double scale = bonds == 4 && i == 0 ? 3 : bonds > 0 && bonds < 5 ? SCALES[bonds - 1] : 1;
            double spread = Math.pow(WIDTHS[i % WIDTHS.length], 2) + Math.pow(WIDTHS[j % WIDTHS.length], 2);
            double height = HEIGHTS[i % HEIGHTS.length] * HEIGHTS[j % HEIGHTS.length];
            return within ? scale * height * Math.exp(-r * r / spread) : 0;
        }

        ForceField field(Chains chains) {
            return chains.forceField()
                    .term("gaussian_core")
                    .parameter("gaussian_core.height", chains.repeated(HEIGHTS))
                    .parameter("gaussian_core.width", chains.repeated(WIDTHS))
                    .parameter("gaussian_core.scales", SCALES)
                    .parameter("gaussian_core.pairs", 0, 4, 3)
                    .setting("gaussian_core.cutoff", String.valueOf(cutoff))
                    .build();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "3, 3, 6, 7, 7, 1",
        "3, 3, 6, 7, 7, 3",
        "3, 2, 1, 1, 15, 1",
        "3, 2, 1, 2, 11, 5",
        "3, 8, 2, 2, 19, 8",
        "2, 2, 3, 5, 9, 2",
        "0, 3, 5, 7, 4, 4",
        "0, 3, 5, 7, Infinity, 1",
        "0, 3, 8, 9, Infinity, 2"
    })
    void anyCellCutoffAndRanks(int periods, int a, int b, int c, double cutoff, int ranks) {
        check(new Gaussians(cutoff), ranks, List.of(Chains.of(periods, a, b, c)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void noPairIsMissedAsAtomsAndCellMove(int ranks) {
        check(new Gaussians(6), ranks, Chains.of(3, 2, 5, 5).trajectory(new Random(ranks)));
    }

    private static void check(Gaussians term, int ranks, List<Chains> frames) {
        List<Outcome> outcomes = Outcome.of(() -> Outcome.solver(1e-5), term.field(frames.get(0)), ranks, frames);
        for (int frame = 0; frame < frames.size(); frame++) {
            new DoubleLoop(frames.get(frame), term).check(outcomes.get(frame), 1e-11, 1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void energiesByAtomAndGroup(int ranks) {
        Chains chains = Chains.of(3, 2, 3, 3);
        Gaussians term = new Gaussians(12);
        DoubleLoop loop = new DoubleLoop(chains, term);
        int[] groups = new Random(2).ints(chains.atoms(), 0, 3).toArray();
        LocalCommunicator.run(ranks, own -> {
            int[] turns = IntStream.range(0, groups.length)
                    .filter(atom -> atom % ranks == own.rank())
                    .toArray();
            Atoms atoms = Outcome.part(chains.positions(), own);
            try (ForceFieldSolver solver =
                    Outcome.solver(1e-5).communicator(own).planEnergy(term.field(chains), chains.box(), atoms)) {
                solver.energy(chains.box(), atoms, new ForceFieldResult());
                Analysis analysis = solver.analysis();
                double[] expected = loop.atomEnergies();
                assertThat(analysis.atomEnergies("gaussian_core"))
                        .containsExactly(
                                IntStream.of(turns)
                                        .mapToDouble(i -> expected[i])
                                        .toArray(),
                                within(1e-10));
                int[] ownGroups = IntStream.of(turns).map(i -> groups[i]).toArray();
                double[][] matrix = analysis.groupEnergies("gaussian_core", ownGroups, 3);
                for (int row = 0; row < 3; row++) {
                    assertThat(matrix[row]).containsExactly(loop.groupEnergies(groups, 3)[row], within(1e-9));
                    assertThat(analysis.groupEnergies("gaussian_core", ownGroups, 3, row))
                            .containsExactly(matrix[row], within(1e-9));
                }
            }
            return 0;
        });
    }

    @Test
    void aPeriodicSystemNeedsACutoff() {
        Chains chains = Chains.of(3, 2, 2, 2);
        ForceField field = new Gaussians(Double.POSITIVE_INFINITY).field(chains);
        assertThatThrownBy(() -> Outcome.of(Outcome.solver(1e-5), field, chains))
                .hasMessage("gaussian_core needs a cutoff in a periodic system");
    }
}
