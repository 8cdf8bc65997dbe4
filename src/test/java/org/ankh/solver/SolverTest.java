package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.plan.Tolerances;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;
import org.junit.jupiter.api.Test;

class SolverTest {
    private static final double K = Tolerances.COULOMB;
    private static final TestSystem WATER = Specimen.TRICLINIC.generate(600, 3);
    private static final Box BOX = Box.of(IntStream.range(0, 9)
            .mapToDouble(i -> WATER.cell().lattice().vector(i / 3, i % 3))
            .toArray());
    private static final List<Integer> ALL =
            IntStream.range(0, WATER.atoms()).boxed().toList();

    @Test
    void eachRankPassesAnySitesAndGetsThemBackInItsOwnOrder() {
        Sums forces = WATER.exact(Output.FORCES);
        Sums fields = WATER.exact(Output.FIELDS);
        List<Integer> shuffled = ALL.stream().collect(Collectors.toList());
        Collections.shuffle(shuffled, new Random(1));
        int[] cuts = {0, 50, 50, 400, WATER.atoms()};
        LocalCommunicator.run(4, ranks -> {
            List<Integer> first = shuffled.subList(cuts[ranks.rank()], cuts[ranks.rank() + 1]);
            List<Integer> rows = shuffled.subList(cuts[3 - ranks.rank()], cuts[4 - ranks.rank()]);
            try (Solver solver = Solver.builder()
                    .communicator(ranks)
                    .tolerance(1e-7)
                    .forceTolerance(1e-5)
                    .plan(BOX, sites(first))) {
                Result result = solver.fields(BOX, sites(rows), solver.forces(BOX, sites(rows), new Result()));
                assertThat(result.energy()).isCloseTo(K * forces.energy(), within(-1e-7 * K * forces.energy()));
                assertClose(result.forces(), forces.sites(), 0, 3, -K, rows, 1e-5);
                assertClose(result.torques(), forces.sites(), 3, 3, K, rows, 1e-4);
                assertClose(result.potential(), fields.sites(), 0, 1, K, rows, 1e-5);
                assertClose(result.field(), fields.sites(), 1, 3, -K, rows, 1e-5);
                assertClose(result.fieldGradient(), fields.sites(), 4, 6, -K, rows, 1e-4);
                assertThat(result.virial()[1])
                        .isCloseTo(K * forces.totals().virial(0, 1), within(-1e-4 * result.energy()));
                return solver.method();
            }
        });
    }

    @Test
    void aPlanIsTightenedWhenTheResultsShrinkOrTheMomentsGrow() {
        double[] positions = {0, 0, 0, 0.3, 0, 0, 7, 8, 9, 7, 8.3, 9};
        double[] charges = {1e-3, -1e-3, 1e-3, -1e-3};
        Sites sites = Sites.of(positions, charges);
        Box box = Box.rectangular(20, 21, 22);
        try (Solver solver = Solver.builder().tolerance(1e-6).planEnergy(box, sites);
                Solver exact = Solver.builder().method(Method.EWALD).plan(box, sites)) {
            Arrays.setAll(charges, i -> 1000 * charges[i]);
            assertThat(solver.energy(box, sites))
                    .isCloseTo(exact.energy(box, sites), within(-1e-6 * exact.energy(box, sites)));
            positions[3] = 10;
            positions[10] = 17;
            assertThat(solver.energy(box, sites))
                    .isCloseTo(exact.energy(box, sites), within(-1e-6 * exact.energy(box, sites)));
            assertThat(solver.forces(box, sites, new Result()).forces())
                    .containsExactly(exact.forces(box, sites, new Result()).forces(), within(2e-3));
        }
    }

    @Test
    void givenSizesReplaceTheSolversOwn() {
        Sums exact = WATER.exact(Output.ENERGY);
        try (Solver solver = Solver.builder().tolerance(1e-4).relativeTo(0, 0).planEnergy(BOX, sites(ALL))) {
            assertThat(solver.energy(BOX, sites(ALL))).isCloseTo(K * exact.energy(), within(1e-5 * WATER.atoms()));
        }
    }

    @Test
    void parametersGivenBackReproduceTheBits() {
        try (Solver planned = Solver.builder().method(Method.FMM).plan(BOX, sites(ALL))) {
            Solver.Builder builder = Solver.builder().method(planned.method()).threads(3);
            planned.parameters().forEach(builder::parameter);
            try (Solver byHand = builder.plan(BOX, sites(ALL))) {
                assertThat(byHand.forces(BOX, sites(ALL), new Result()).forces())
                        .isEqualTo(planned.forces(BOX, sites(ALL), new Result()).forces());
            }
        }
    }

    @Test
    void aTraceHasNoField() {
        Sites pair = Sites.of(new double[] {0, 0, 0, 0, 0, 2}, new double[] {0, 1})
                .withQuadrupoles(new double[] {5, 5, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0});
        try (Solver solver = Solver.builder().coulombConstant(1).plan(Box.open(), pair)) {
            // Θ = diag(−1, −1, 2), and its potential is 3 Θzz / z³.
            assertThat(solver.energy(Box.open(), pair)).isCloseTo(0.75, within(1e-6));
        }
    }

    @Test
    void badSitesAreRefusedOnEveryRankAndTheSolverRecovers() {
        List<Double> energies = LocalCommunicator.run(2, ranks -> {
            double[] position = {0, 0, 3.0 * ranks.rank()};
            Sites own = Sites.of(position, new double[] {1});
            try (Solver solver = Solver.builder().communicator(ranks).plan(Box.open(), own)) {
                position[2] = 0;
                assertThatThrownBy(() -> solver.energy(Box.open(), own)).hasMessageContaining("same place");
                position[2] = ranks.rank() == 0 ? 0 : Double.NaN;
                assertThatThrownBy(() -> solver.energy(Box.open(), own)).hasMessageContaining("not a finite number");
                position[2] = 500.0 * ranks.rank();
                return solver.energy(Box.open(), own);
            }
        });
        assertThat(energies).allSatisfy(energy -> assertThat(energy).isCloseTo(K / 500, within(1e-5 * K / 500)));
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> Sites.of(new double[5], new double[2]))
                .hasMessage("2 sites need 6 values of positions, not 5");
        assertThatThrownBy(() -> Box.of(1, 0, 0, 0, 1, 0, 1, 1, 0)).hasMessageContaining("flat");
        assertThatThrownBy(() -> Solver.builder().tolerance(1e-9)).hasMessageContaining("between 1e-8 and 1e-2");
        assertThatThrownBy(() -> Solver.builder().parameter("ordre", 4)).hasMessageContaining("'ordre'");
    }

    @Test
    void noSitesHaveNoEnergy() {
        Sites none = Sites.of(new double[0], new double[0]);
        try (Solver solver = Solver.builder().plan(BOX, none)) {
            assertThat(solver.forces(BOX, none, new Result()).energy()).isZero();
        }
    }

    private static Sites sites(List<Integer> rows) {
        return Sites.of(pick(WATER.positions(), 0, 3, rows), pick(WATER.moments(), 0, 1, rows))
                .withDipoles(pick(WATER.moments(), Moments.DIPOLE, 3, rows))
                .withQuadrupoles(pick(WATER.moments(), Moments.QUADRUPOLE, 6, rows));
    }

    private static double[] pick(Table table, int first, int width, List<Integer> rows) {
        return IntStream.range(0, width * rows.size())
                .mapToDouble(i -> table.column(first + i % width)[rows.get(i / width)])
                .toArray();
    }

    private static void assertClose(
            double[] found, Table exact, int first, int width, double factor, List<Integer> rows, double tolerance) {
        double[] expected = Arrays.stream(pick(exact, first, width, rows))
                .map(value -> factor * value)
                .toArray();
        assertThat(found).hasSameSizeAs(expected);
        double errors = IntStream.range(0, found.length)
                .mapToDouble(i -> Math.pow(found[i] - expected[i], 2))
                .sum();
        assertThat(Math.sqrt(errors))
                .isLessThanOrEqualTo(tolerance
                        * Math.sqrt(Arrays.stream(expected)
                                .map(value -> value * value)
                                .sum()));
    }
}
