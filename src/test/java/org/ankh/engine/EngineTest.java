package org.ankh.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ankh.engine.Runs.Run;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Request;
import org.ankh.plan.Requests;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class EngineTest {
    private static final TestSystem WATER = Specimen.WATER.generate(1500, 1);

    /** Each case takes its own path through the far field. At these orders a missed or doubled pair would stand out. */
    @ParameterizedTest
    @CsvSource({
        "WATER, fft grid=4x5x4 reach=1, 1",
        "TRICLINIC, fft grid=4x5x4 reach=1, 5",
        "DROPLET, fft grid=5x5x6 reach=1, 2",
        "LONG_CELL, fft grid=1x1x13 reach=2, 1",
        "WATER, fmm grid=4x4x4 depth=2, 3",
        "TRICLINIC, fmm grid=4x4x4 depth=1, 2",
        "MOLECULAR_CRYSTAL, fmm depth=1, 5",
        "PERIODIC_CLUSTERS, fmm grid=128x128x128, 4",
        "TINY_CELL, fmm depth=0 reach=3, 9",
        "WATER, hybrid grid=4x4x4 depth=2 block=4, 2",
        "DROPLET, hybrid grid=6x6x6 depth=1 block=4, 1",
        "CHARGE_WATER, hybrid grid=4x4x4 depth=1 block=4, 3"
    })
    void everyOutputMatchesTheEwaldSum(Specimen specimen, String words, int ranks) {
        TestSystem system = specimen.generate(1200, 2);
        Request request = Requests.parse(words + " order=8 virial_order=8 compression=1e-8 precision=double");
        for (Output output : Output.values()) {
            Sums exact = system.exact(output);
            Sums found = Runs.run(request, Budget.UNLIMITED, output, ranks, 2, List.of(system))
                    .sums();
            double size = Math.abs(exact.energy());
            assertThat(found.energy()).isCloseTo(exact.energy(), within(1e-6 * size));
            assertThat(found.virialError(exact)).isLessThan(2e-5 * size);
            assertColumnsClose(found.sites(), exact.sites(), 3e-4);
        }
    }

    @ParameterizedTest
    @CsvSource({"fft, 1", "fft, 3", "fmm, 3", "hybrid block=4, 2"})
    void setsOfDipolesGetTheirOwnFields(String words, int ranks) {
        Table dipoles = new Table(6, WATER.atoms());
        Random random = new Random(4);
        for (int c = 0; c < 6; c++) {
            Arrays.setAll(dipoles.column(c), row -> random.nextGaussian());
        }
        TestSystem system = new TestSystem(WATER.cell(), WATER.positions(), Moments.DIPOLE_PAIR, dipoles, List.of());
        Request request = Requests.parse(words + " grid=4x4x4 order=8 compression=1e-8");
        Sums found = Runs.run(request, new Budget(1, 1, 1), Output.FIELDS, ranks, 1, List.of(system))
                .sums();
        Table exact = system.exact(Output.FIELDS).sites();
        assertColumnsClose(found.sites(), exact, 1e-5);
        TestSystem one =
                new TestSystem(WATER.cell(), WATER.positions(), Moments.DIPOLE_SET, dipoles.view(0, 3), List.of());
        assertColumnsClose(one.exact(Output.FIELDS).sites(), exact.view(0, 3), 1e-12);
        assertColumnsClose(
                Runs.run(request, new Budget(1, 1, 1), Output.FIELDS, ranks, 1, List.of(one))
                        .sums()
                        .sites(),
                exact.view(0, 3),
                1e-5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fft", "fmm", "hybrid block=4"})
    void leavingOutTheVirialChangesNeitherEnergyNorForces(String words) {
        try (Team team = Team.serial()) {
            Engine engine = new Engine(team, Requests.parse(words + " grid=4x4x4 order=5"));
            engine.prepare(WATER.cell(), WATER.positions(), WATER.kind(), WATER.moments(), Budget.UNLIMITED);
            Sums with = WATER.sum(engine, Output.FORCES);
            engine.wantVirial(false);
            Sums without = WATER.sum(engine, Output.FORCES);
            assertThat(without.energy()).isEqualTo(with.energy());
            assertColumnsClose(without.sites(), with.sites(), 0);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-6})
    void theFmmPlanAndEnergyDoNotDependOnTheRanks(double tolerance) {
        Budget budget = budget(WATER, new Tolerances(tolerance, 1e-2), Output.ENERGY);
        Run serial = Runs.run(Request.of(Method.FMM), budget, Output.ENERGY, WATER);
        for (int ranks : new int[] {2, 3, 8}) {
            Run run = Runs.run(Request.of(Method.FMM), budget, Output.ENERGY, ranks, 1, List.of(WATER));
            assertThat(run.plan().parameters()).isEqualTo(serial.plan().parameters());
            assertThat(run.sums().energy())
                    .isCloseTo(
                            serial.sums().energy(),
                            within(-1e-14 * serial.sums().energy()));
        }
    }

    @ParameterizedTest
    @CsvSource({"FFT, 1", "FFT, 2", "FMM, 1", "HYBRID, 3"})
    void threadsAndRerunsChangeNoBit(Method method, int ranks) {
        Budget budget = budget(WATER, Tolerances.DEFAULT, Output.FORCES);
        Sums one = Runs.run(Request.of(method), budget, Output.FORCES, ranks, 1, List.of(WATER))
                .sums();
        for (Sums again : Runs.run(Request.of(method), budget, Output.FORCES, ranks, 3, List.of(WATER, WATER))
                .frames()) {
            assertThat(again.totals().values()).isEqualTo(one.totals().values());
            assertColumnsClose(again.sites(), one.sites(), 0);
        }
    }

    /** Ranks without a leaf or without a plane take part too. The last case packs two floats into each value. */
    @ParameterizedTest
    @CsvSource({"2x2x2, double, 11, 1e-11", "4x5x7, double, 3, 1e-11", "4x5x6, single, 2, 1e-5"})
    void ranksThatShareTheTransformGetWhatOneGets(String grid, String precision, int ranks, double tolerance) {
        Request request =
                Requests.parse("fft order=5 reach=1 precision=double grid=" + grid + " far_precision=" + precision);
        Sums one = Runs.run(request, Budget.UNLIMITED, Output.FORCES, WATER).sums();
        Sums shared = Runs.run(request, Budget.UNLIMITED, Output.FORCES, ranks, 1, List.of(WATER))
                .sums();
        assertThat(shared.energy()).isCloseTo(one.energy(), within(tolerance));
        assertThat(shared.virialError(one)).isLessThan(10 * tolerance);
        assertColumnsClose(shared.sites(), one.sites(), tolerance);
    }

    /**
     * A long axis goes through JTransforms on the portable path. The Fourier operator differs by rounding alone: a few
     * thousand terms add up in each result, and a gradient across a flat leaf amplifies that by the aspect ratio.
     *
     * <p>The M2L operators differ by what the compression drops. A symmetric cell has patterns of equal strength, and
     * rounding decides which mixtures of them the SVD returns. The operators are then cut in bands whose height depends
     * on the vector width. So two runs differ by about their compression error, which the planner's error model puts at
     * 3.8 t^0.9 × 4 log(1/t) of the forces for a compression t.
     */
    @ParameterizedTest
    @Tag("vectors")
    @CsvSource({"fft grid=4x5x6 reach=1, 1.5", "fft grid=2x25x26 reach=1, 13", "hybrid grid=4x4x4 block=4, 1"})
    void portableKernelsAgreeWithVectorKernels(String words, double aspect) {
        double compression = 1e-14;
        Request vector = Requests.parse(words + " order=5 virial_order=4 precision=double compression=" + compression);
        Sums expected = Runs.run(vector, Budget.UNLIMITED, Output.FORCES, WATER).sums();
        Run portable =
                Runs.run(new Request(vector.method(), vector.fixed(), true), Budget.UNLIMITED, Output.FORCES, WATER);
        double rounding = 5000 * Math.ulp(1.0) * aspect;
        double dropped = 3.8 * Math.pow(compression, 0.9) * 4 * -Math.log10(compression);
        double tolerance = rounding + (portable.plan().shape().depth() > 0 ? dropped : 0);
        assertThat(portable.plan().kernel()).isEqualTo("portable");
        assertThat(portable.sums().totals().values())
                .containsExactly(expected.totals().values(), within(1e-9));
        assertColumnsClose(portable.sums().sites(), expected.sites(), tolerance);
    }

    @ParameterizedTest
    @CsvSource({"FFT, 1", "FMM, 3", "HYBRID, 2"})
    void aChangingCellKeepsThePlanUntilItHasChangedMuch(Method method, int ranks) {
        List<TestSystem> frames = new ArrayList<>(List.of(WATER));
        frames.add(deformed(WATER, Lattice.box(1.01, 1.01, 1.01), 0));
        frames.add(deformed(WATER, new Lattice(1.01, 0, 0, 0.02, 0.99, 0, 0, -0.01, 1), 3.7));
        Budget budget = budget(WATER, Tolerances.DEFAULT, Output.FORCES);
        Map<String, Object> first = Runs.run(Request.of(method), budget, Output.FORCES, ranks, 1, frames.subList(0, 1))
                .plan()
                .parameters();
        assertThat(assertWithin(budget, method, ranks, frames).plan().parameters())
                .isEqualTo(first);
        frames.add(deformed(WATER, Lattice.box(1, 1, 2.5), 0));
        assertThat(assertWithin(budget, method, ranks, frames).plan().parameters())
                .isNotEqualTo(first);
    }

    /**
     * The cell jitters until its operators are interpolated, and the last frame is then compared with operators that
     * were built for it. Those differ by 1e-9 of the kernel in double precision, and in a tree by the compression. In
     * single precision they differ by rounding. The last frame is also turned, which must turn the virial.
     */
    @ParameterizedTest
    @CsvSource({
        "WATER, fft precision=double, 1, 4e-3, 1, 1e-8",
        "TRICLINIC, fft precision=double, 6, 2e-4, 2, 1e-8",
        "WATER, fft precision=double far_precision=single, 1, 1e-2, 1, 1e-5",
        "WATER, hybrid depth=1 block=4 compression=1e-8 precision=double, 2, 3e-4, 1, 3e-6",
        "TRICLINIC, fmm depth=1 compression=1e-7 precision=double, 1, 4e-3, 2, 3e-5"
    })
    void interpolatedOperatorsMatchRebuiltOnes(
            Specimen specimen, String words, int components, double strain, int ranks, double tolerance) {
        TestSystem start = specimen.generate(600, 3);
        List<TestSystem> frames = new ArrayList<>(List.of(start));
        Random random = new Random(5);
        for (int frame = 0; frame < 4 * components; frame++) {
            double[] map = {1, 0, 0, 0, 1, 0, 0, 0, 1};
            for (int c = 0; c < components; c++) {
                map[new int[] {0, 4, 8, 1, 2, 5}[c]] += strain * (random.nextDouble() - 0.5);
            }
            frames.add(deformed(start, new Lattice(map), 0));
        }
        TestSystem last = deformed(frames.get(frames.size() - 1), new Lattice(0.6, 0.8, 0, -0.8, 0.6, 0, 0, 0, 1), 0);
        frames.add(last);
        Request request = Requests.parse(words + " grid=4x4x4 reach=1 order=4 virial_order=4");
        Sums found = Runs.run(request, Budget.UNLIMITED, Output.FORCES, ranks, 1, frames)
                .frames()
                .get(frames.size() - 1);
        Sums rebuilt = Runs.run(request, Budget.UNLIMITED, Output.FORCES, last).sums();
        double size = Math.abs(rebuilt.energy());
        assertThat(found.energy()).isCloseTo(rebuilt.energy(), within(tolerance / 10 * size));
        assertThat(found.virialError(rebuilt)).isLessThan(tolerance * size);
        assertThat(found.forceError(rebuilt)).isLessThan(tolerance * rebuilt.rmsForce());
    }

    /** Leaves fill and empty, the load drifts across the ranks, and the open system leaves its grid. */
    @ParameterizedTest
    @EnumSource(names = {"SLAB", "DROPLET"})
    void movingMatterIsFollowed(Specimen specimen) {
        TestSystem start = specimen.generate(900, 5);
        List<TestSystem> frames = new ArrayList<>();
        for (double shift : new double[] {0, 0.4, 0.8, 9, 31}) {
            frames.add(deformed(start, Lattice.box(1, 1, 1), shift));
        }
        assertWithin(budget(start, Tolerances.DEFAULT, Output.FORCES), Method.HYBRID, 4, frames);
    }

    @Test
    void sitesFarCloserThanABondGetDoublePrecision() {
        TestSystem system = deformed(Specimen.CHARGE_WATER.generate(1500, 1), Lattice.box(1, 1, 1), 0);
        Budget budget = budget(system, Tolerances.DEFAULT, Output.FORCES);
        assertThat(Runs.run(Request.of(Method.AUTO), budget, Output.FORCES, system)
                        .plan()
                        .single())
                .isTrue();
        for (int i = 0; i < system.atoms(); i++) {
            double[] column = system.positions().column(i % 3);
            int oxygen = i / 3 * 3;
            column[oxygen + 1] = column[oxygen] + 0.03 * (column[oxygen + 1] - column[oxygen]);
        }
        assertThat(assertWithin(budget, Method.AUTO, 1, List.of(system)).plan().single())
                .isFalse();
    }

    private static Run assertWithin(Budget budget, Method method, int ranks, List<TestSystem> frames) {
        Run run = Runs.run(Request.of(method), budget, Output.FORCES, ranks, 1, frames);
        for (int frame = 0; frame < frames.size(); frame++) {
            Sums exact = frames.get(frame).exact(Output.FORCES);
            Sums found = run.frames().get(frame);
            Budget errors = new Budget(
                    Math.abs(found.energy() - exact.energy()), found.forceError(exact), found.virialError(exact));
            assertThat(errors.over(budget)).as("frame %d", frame).isLessThanOrEqualTo(1);
        }
        return run;
    }

    private static Budget budget(TestSystem system, Tolerances tolerances, Output output) {
        return system.budget(tolerances, system.physical(system.exact(output), output));
    }

    private static TestSystem deformed(TestSystem system, Lattice map, double shift) {
        Table from = system.positions();
        Table positions = new Table(3, system.atoms());
        double[] vectors = new double[9];
        for (int axis = 0; axis < 3; axis++) {
            for (int row = 0; row < system.atoms(); row++) {
                positions.column(axis)[row] =
                        shift + map.cartesian(axis, from.column(0)[row], from.column(1)[row], from.column(2)[row]);
            }
        }
        Arrays.setAll(vectors, i -> system.cell().lattice().vector(i / 3, i % 3));
        Cell cell = system.cell().periodic() ? Cell.of(map.combined(vectors)) : Cell.OPEN;
        return new TestSystem(cell, positions, system.kind(), system.moments(), system.excluded());
    }

    private static void assertColumnsClose(Table found, Table exact, double tolerance) {
        assertThat(found.columns()).isEqualTo(exact.columns());
        for (int c = 0; c < exact.columns(); c++) {
            double errors = 0;
            double squares = 0;
            for (int row = 0; row < exact.rows(); row++) {
                errors += Math.pow(found.column(c)[row] - exact.column(c)[row], 2);
                squares += Math.pow(exact.column(c)[row], 2);
            }
            assertThat(Math.sqrt(errors)).as("column %d", c).isLessThanOrEqualTo(tolerance * Math.sqrt(squares));
        }
    }
}
