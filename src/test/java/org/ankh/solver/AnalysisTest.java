package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ankh.comm.Communicator;
import org.ankh.parallel.LocalCommunicator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class AnalysisTest {
    private static final double COULOMB = 332.0637133;

    private static <T> T ask(
            Solver.Builder builder, ForceField field, Box box, double[] positions, Function<Analysis, T> question) {
        try (ForceFieldSolver solver = builder.planEnergy(field, box, Atoms.of(positions))) {
            solver.energy(box, Atoms.of(positions), new ForceFieldResult());
            return question.apply(solver.analysis());
        }
    }

    private static Solver.Builder reference() {
        return Solver.builder().method(Method.EWALD).tolerance(1e-8).forceTolerance(1e-6);
    }

    /** Rock salt, caesium chloride and zinc blende, by the nearest distance. */
    @ParameterizedTest
    @CsvSource({
        "FFT, 0.5, 0, true, 1.747564594633",
        "FMM, 0.5, 0.5, false, 1.762674773070",
        "EWALD, 0.25, 0.25, true, 1.638055053389",
        "HYBRID, 0.25, 0.25, true, 1.638055053389"
    })
    void crystalsHaveTheirMadelungPotentials(Method method, double x, double y, boolean centred, double madelung) {
        Box box = centred ? Box.of(0, 3, 3, 3, 0, 3, 3, 3, 0) : Box.rectangular(6, 6, 6);
        double[] positions = {0, 0, 0, 6 * x, 6 * y, 6 * y};
        double known = COULOMB * madelung / (6 * Math.sqrt(x * x + 2 * y * y));
        ForceField field = ForceField.builder(2).charges(new double[] {1, -1}).build();
        ask(Solver.builder().method(method).forceTolerance(1e-5), field, box, positions, analysis -> {
            double[] both = {-known, 0, 0, 0, known, 0, 0, 0};
            assertThat(analysis.potentials()).containsExactly(both, within(1e-5 * 30));
            // On an image of each ion, but for the rounding of a file.
            double[] probes = {600, -6, 0.000001, 6 * x, 6 * y + 12, 6 * y};
            assertThat(analysis.potentials(probes)).containsExactly(both, within(1e-5 * 30));
            assertThat(analysis.atomEnergies())
                    .containsExactly(new double[] {-known / 2, 0, -known / 2, 0}, within(2e-3));
            return 0;
        });
    }

    /** An open pair of a charge and a dipole, by Coulomb's law, from beside them to a million Å away. */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "FMM", "EWALD"})
    void probesMayLieAnywhereAroundAnOpenSystem(Method method) {
        ForceField field = ForceField.builder(2)
                .charges(new double[] {0.5, 0})
                .dipoles(new double[] {0, 0, 0, 0, 0, 0.3})
                .build();
        double[] heights = {1e6, 1.5, 12, -300, 40, 2.5, -9};
        double[] probes = Arrays.stream(heights)
                .flatMap(z -> Arrays.stream(new double[] {0, 0, z}))
                .toArray();
        double[] found = ask(
                Solver.builder().method(method).forceTolerance(1e-6),
                field,
                Box.open(),
                new double[] {0, 0, 0, 0, 0, 2},
                analysis -> analysis.potentials(probes));
        for (int i = 0; i < heights.length; i++) {
            double z = heights[i];
            double potential = COULOMB * (0.5 / Math.abs(z) + 0.3 * (z - 2) / Math.pow(Math.abs(z - 2), 3));
            double along = COULOMB * (0.5 * z / Math.pow(Math.abs(z), 3) + 0.6 / Math.pow(Math.abs(z - 2), 3));
            double bound = Math.abs(z) > 100 ? 1e-12 : 1e-4;
            assertThat(Arrays.copyOfRange(found, 4 * i, 4 * i + 4))
                    .containsExactly(new double[] {potential, 0, 0, along}, within(bound));
        }
    }

    /** The potential steps by 4πP/A across a polar sheet, and is constant far from it. */
    @Test
    void aSlabHasThePotentialOfACapacitorFarAway() {
        ForceField field = ForceField.builder(2).charges(new double[] {1, -1}).build();
        double[] found = ask(
                Solver.builder(),
                field,
                Box.slab(9, 0, 0, 3, 8, 0),
                new double[] {0, 0, 5, 2, 1, 3},
                analysis -> analysis.potentials(new double[] {1, 1, 25, 40, 3, -1e5}));
        double half = 2 * Math.PI * COULOMB * 2 / 72;
        assertThat(found).containsExactly(new double[] {half, 0, 0, 0, -half, 0, 0, 0}, within(5e-4 * 30));
    }

    /** The energy is quadratic in the charges, so these differences of independent evaluations are exact. */
    @Test
    void potentialsAndGroupsAreDerivativesOfTheEnergy() {
        SplittableRandom random = new SplittableRandom(2);
        double[] positions = random.doubles(18, 0, 7).toArray();
        double[] charges = random.doubles(6, -0.5, 0.9).toArray();
        double[] dipoles = random.doubles(18, -0.3, 0.3).toArray();
        double[] thetas = random.doubles(36, -0.3, 0.3).toArray();
        Box box = Box.of(14, 0, 0, 3, 15, 0, -2, 4, 16);
        Function<double[], ForceField> scaled = weights -> ForceField.builder(6)
                .charges(times(charges, weights))
                .dipoles(times(dipoles, weights))
                .quadrupoles(times(thetas, weights))
                .scaledPairs(new long[] {0, 1, 1, 4, 2, 3}, new double[] {0, 0.4, 0.8})
                .build();
        ToDoubleFunction<double[]> energy =
                weights -> Snapshot.exact(scaled.apply(weights), box, positions).permanent();
        double[] ones = {1, 1, 1, 1, 1, 1};
        double first = energy.applyAsDouble(new double[] {1, 1, 1, 0, 0, 0});
        double second = energy.applyAsDouble(new double[] {0, 0, 0, 1, 1, 1});
        double between = energy.applyAsDouble(ones) - first - second;
        double ofOne = energy.applyAsDouble(new double[] {1, 2, 1, 1, 1, 1})
                - energy.applyAsDouble(new double[] {1, 0, 1, 1, 1, 1});
        double[] slopes = new double[4];
        for (int c = 0; c < slopes.length; c++) {
            double[] moments = c == 0 ? charges : dipoles;
            int at = c == 0 ? 1 : 2 + c;
            for (int sign : new int[] {1, -1}) {
                moments[at] += sign;
                slopes[c] += (c == 0 ? 0.5 : -0.5) * sign * energy.applyAsDouble(ones);
                moments[at] -= sign;
            }
        }
        ask(reference(), scaled.apply(ones), box, positions, analysis -> {
            double[][] matrix = analysis.groupEnergies(new int[] {0, 0, 0, 2, 2, 2}, 3);
            assertThat(matrix[0]).containsExactly(new double[] {first, 0, between}, within(1e-7));
            assertThat(matrix[2]).containsExactly(new double[] {between, 0, second}, within(1e-7));
            assertThat(analysis.atomEnergies()[2]).isCloseTo(ofOne / 4, within(1e-7));
            assertThat(Arrays.copyOfRange(analysis.potentials(), 4, 8)).containsExactly(slopes, within(1e-7));
            return 0;
        });
    }

    private static double[] times(double[] values, double[] weights) {
        double[] scaled = new double[values.length];
        Arrays.setAll(scaled, i -> values[i] * weights[i * weights.length / values.length]);
        return scaled;
    }

    /** A charge and a polarizable atom out of the reach of damping, by hand. */
    @Test
    void inducedDipolesHaveTheirEnergyAndTheirPotential() {
        ForceField field = ForceField.builder(2)
                .charges(new double[] {1, 0})
                .polarizabilities(new double[] {0, 2}, new double[] {0.39, 0.39})
                .build();
        ask(Solver.builder(), field, Box.open(), new double[] {0, 0, 0, 5, 0, 0}, analysis -> {
            assertThat(analysis.atomEnergies()).containsExactly(new double[] {0, 0, 0, -COULOMB / 625}, within(1e-5));
            double dipole = 2.0 / 25;
            assertThat(analysis.potentials()[0]).isCloseTo(-COULOMB * dipole / 25, within(1e-3));
            assertThat(analysis.potentials(new double[] {7, 0, 0})[0])
                    .isCloseTo(COULOMB * (1.0 / 7 + dipole / 4), within(1e-3));
            return 0;
        });
    }

    /** All that can be asked about the bundled water, whose oxygens and hydrogens make highly charged groups. */
    private record Answers(double[] energies, double[] groups, double[] atoms, double[] probes, double[] map) {
        static Answers of(Solver.Builder builder, String boundary, Communicator ranks) {
            try (SystemFile file = SystemFile.open(Path.of("examples/water.xyz"))) {
                Box box = switch (boundary) {
                    case "bulk" -> file.box();
                    case "slab" -> Box.slab(Arrays.copyOf(file.box().vectors(), 6));
                    default -> Box.open();
                };
                // The last rank passes everything, so that all has to travel.
                int count = ranks.rank() == ranks.size() - 1
                        ? (int) file.forceField().atoms()
                        : 0;
                Atoms atoms = Atoms.of(Arrays.copyOf(file.positions(), 3 * count));
                try (ForceFieldSolver solver = builder.communicator(ranks).planEnergy(file.forceField(), box, atoms)) {
                    return of(solver.energy(box, atoms, new ForceFieldResult()), solver.analysis(), count);
                }
            }
        }

        private static Answers of(ForceFieldResult result, Analysis analysis, int count) {
            int[] groups = IntStream.range(0, count)
                    .map(atom -> atom < 30 ? 2 : Math.min(1, atom % 3))
                    .toArray();
            double[] energies = analysis.atomEnergies();
            double[][] matrix = analysis.groupEnergies(groups, 3);
            double[] upper = {matrix[0][0], matrix[0][1], matrix[0][2], matrix[1][1], matrix[1][2], matrix[2][2]};
            assertThat(Arrays.stream(upper).sum()).isCloseTo(result.permanent(), within(1e-8));
            assertThat(analysis.groupEnergies(groups, 3, 2))
                    .containsExactly(matrix[2], within(-1e-5 * result.permanent()));
            if (count > 0) {
                assertThat(Arrays.stream(column(energies, 2, 0, 1)).sum()).isCloseTo(result.permanent(), within(1e-8));
                assertThat(Arrays.stream(column(energies, 2, 1, 1)).sum())
                        .isCloseTo(result.polarization(), within(1e-8));
            }
            double[] probes =
                    new SplittableRandom(4).doubles(count / 3 * 3, -25, 40).toArray();
            return new Answers(
                    energies,
                    upper,
                    analysis.potentials(),
                    analysis.potentials(probes),
                    analysis.map(4, true).values());
        }
    }

    private static double[] column(double[] values, int width, int first, int count) {
        return IntStream.range(0, values.length)
                .filter(i -> i % width >= first && i % width < first + count)
                .mapToDouble(i -> values[i])
                .toArray();
    }

    private static void assertRms(
            double[] found, double[] exact, int count, double tolerance, double least, double most) {
        double size = Math.max(least, Math.min(most, Snapshot.norm(exact) / Math.sqrt(count)));
        assertThat(found).hasSameSizeAs(exact);
        assertThat(Snapshot.distance(found, exact) / Math.sqrt(count)).isLessThan(tolerance * size);
    }

    private static final Map<String, Answers> EXACT = new HashMap<>();

    @ParameterizedTest
    @CsvSource({
        "FFT, 1, bulk, NONE",
        "FMM, 3, bulk, NONE",
        "HYBRID, 2, open, NONE",
        "FMM, 2, slab, NONE",
        "AUTO, 1, open, NONE",
        "AUTO, 2, bulk, MUTUAL"
    })
    void everyMethodKeepsTheStatedBounds(Method method, int ranks, String boundary, Polarization polarization) {
        Answers exact = EXACT.computeIfAbsent(
                boundary + polarization,
                key -> Answers.of(reference().polarization(polarization), boundary, LocalCommunicator.single()));
        List<Answers> all = LocalCommunicator.run(
                ranks, own -> Answers.of(Solver.builder().method(method).polarization(polarization), boundary, own));
        Answers found = all.get(ranks - 1);
        int atoms = exact.energies().length / 2;
        double bound = polarization == Polarization.NONE ? 5e-4 : 5e-3;
        assertRms(column(found.energies(), 2, 0, 1), column(exact.energies(), 2, 0, 1), atoms, 5e-4, 0.1, 1e9);
        assertRms(column(found.energies(), 2, 1, 1), column(exact.energies(), 2, 1, 1), atoms, 5e-3, 0.1, 1e9);
        assertThat(found.groups())
                .containsExactly(
                        exact.groups(),
                        within(-2e-5 * Arrays.stream(exact.groups()).sum()));
        for (int first = 0; first < 2; first++) {
            int width = 1 + 2 * first;
            assertRms(
                    column(found.atoms(), 4, first, width),
                    column(exact.atoms(), 4, first, width),
                    atoms,
                    bound,
                    1,
                    30);
            assertRms(
                    column(found.probes(), 4, first, width),
                    column(exact.probes(), 4, first, width),
                    atoms / 3,
                    bound,
                    1,
                    30);
        }
        assertRms(all.get(0).map(), exact.map(), exact.map().length, bound, 1, 30);
    }

    @Test
    void badQuestionsAreRefusedOnEveryRank() {
        ForceField field = ForceField.builder(2).charges(new double[] {1, -1}).build();
        LocalCommunicator.run(2, ranks -> {
            Atoms atoms = Atoms.of(new double[] {3.0 * ranks.rank(), 0, 0}, new long[] {ranks.rank()});
            ForceFieldSolver solver = Solver.builder().communicator(ranks).plan(field, Box.open(), atoms);
            Analysis analysis = solver.analysis();
            assertThatThrownBy(analysis::potentials).isInstanceOf(IllegalStateException.class);
            solver.energy(Box.open(), atoms, new ForceFieldResult());
            assertThatThrownBy(() -> analysis.groupEnergies(new int[] {2 * ranks.rank()}, 2))
                    .hasMessageContaining("from 0 to 1");
            assertThatThrownBy(() -> analysis.groupEnergies(new int[1 + ranks.rank()], 2))
                    .hasMessageContaining("not 2");
            assertThatThrownBy(() -> analysis.potentials(new double[] {0, 0, 1.0 / ranks.rank()}))
                    .hasMessageContaining("finite");
            assertThatThrownBy(() -> analysis.map(1e-3, true)).hasMessageContaining("wider");
            assertThat(analysis.groupEnergies(new int[] {ranks.rank()}, 2, 0)[1])
                    .isCloseTo(-COULOMB / 3, within(1e-3));
            solver.close();
            assertThatThrownBy(analysis::atomEnergies).isInstanceOf(IllegalStateException.class);
            return 0;
        });
    }
}
