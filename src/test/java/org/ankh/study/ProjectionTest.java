package org.ankh.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Tolerances;
import org.ankh.report.JobCost;
import org.ankh.report.RankCost;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The projection's counts against those of real runs, on every rank. They are equal, except that the ghosts of a
 * neighbour list are estimated, and the bytes may then be off by 2%.
 */
@Tag("slow")
class ProjectionTest {
    @TempDir
    Path folder;

    @Test
    void countsTheEnergyOfBondedMultipoles() {
        Workload water = Studies.workload(Studies.WATER, false, "--grid=16x8x8", "--depth=2", "--order=3");
        for (int ranks : new int[] {1, 2, 7, 32}) {
            assertCounted(water, new ScalingCase(Method.FMM, new Copies(4, 2, 2), ranks));
        }
    }

    @Test
    void countsTheSharedTransform() {
        Workload water = Studies.workload(Studies.WATER, true, "--grid=6x6x6", "--order=3");
        assertCounted(water, new ScalingCase(Method.FFT, new Copies(2, 2, 2), 5));
    }

    @Test
    void countsForcesAndBlocks() {
        Workload water = Studies.workload(Studies.WATER, true, "--grid=8x8x8", "--depth=2", "--order=3");
        CaseResult run = assertCounted(water, new ScalingCase(Method.HYBRID, new Copies(2, 2, 2), 5));
        assertThat(run.ranks()).allMatch(cost -> cost.counted("fft_blocks") > 0);
    }

    @Test
    void countsThePlannersOwnChoices() {
        Workload water = Studies.workload(Studies.WATER, false);
        assertCounted(water, new ScalingCase(Method.FFT, new Copies(2, 1, 2), 1));
        assertCounted(water, new ScalingCase(Method.AUTO, new Copies(2, 1, 2), 3));
    }

    @ParameterizedTest
    @CsvSource({
        "MUTUAL, true, FMM, 7, ''",
        "MUTUAL, true, FMM, 3, polar-13-scale 0.5",
        "MUTUAL, false, FFT, 3, polar-13-scale 0.5",
        "DIRECT, true, FMM, 2, ''",
        "NONE, false, FMM, 12, ''"
    })
    void countsAStepOfDynamics(Polarization mode, boolean forces, Method method, int ranks, String key)
            throws IOException {
        String depth = "--depth=" + (method == Method.FFT ? 0 : 2);
        Workload water =
                Studies.workload(trajectory(key), mode, forces, "--grid=8x8x4", depth, "--order=3", "--predictor");
        ScalingCase point = new ScalingCase(method, new Copies(2, 2, 1), ranks);
        CaseResult real = assertCounted(water, point);
        Path oneFrame = Files.copy(Studies.WATER, folder.resolve("first.xyz"));
        Workload unmoved = new Workload(
                oneFrame,
                water.options(),
                () -> SystemFile.reader(oneFrame).key(folder.resolve("run.key")),
                water.solver(),
                water.tolerances(),
                forces);
        assertThat(unmoved.count(point, real).overRanks(RankCost::bytes).getSum())
                .isNotEqualTo(real.overRanks(RankCost::bytes).getSum());
    }

    @ParameterizedTest
    @CsvSource({"NONE, false, 2", "NONE, true, 8", "MUTUAL, true, 5"})
    void countsVanDerWaalsAndTimesItByTheAtoms(Polarization mode, boolean forces, int ranks) throws IOException {
        Path frames = trajectory("vdw-cutoff 7");
        Workload water = Studies.workload(frames, mode, forces, "--grid=8x8x8", "--depth=2", "--van-der-waals");
        CaseResult real = assertCounted(water, new ScalingCase(Method.FMM, new Copies(2, 2, 2), ranks));
        CaseResult timed = new PhaseRates(real, forces).time(real, new Study.Network(1, 1));
        assertThat(timed.overRanks(cost -> cost.seconds("van_der_waals")).getSum())
                .isPositive()
                .isCloseTo(real.overRanks(cost -> cost.seconds("van_der_waals")).getSum(), withinPercentage(1e-6));
    }

    /** At a tight tolerance the last corrections of the dipoles run at a lower order, whose messages are shorter. */
    @Test
    void countsPassesAtLowerOrders() {
        List<String> options = List.of(
                "--forces=/dev/null",
                "--threads=1",
                "--repeat=3",
                "--force-tolerance=1e-5",
                "--grid=4x4x4",
                "--depth=2");
        Workload water = new Workload(
                Studies.WATER,
                options,
                () -> SystemFile.reader(Studies.WATER),
                () -> Solver.builder().forceTolerance(1e-5),
                new Tolerances(1e-5, 1e-5),
                true);
        assertCounted(water, new ScalingCase(Method.FMM, Copies.ONE, 3));
    }

    /** Three frames of the water box, whose molecules drift apart. */
    private Path trajectory(String key) throws IOException {
        List<String> frame = Files.readAllLines(Studies.WATER);
        List<String> lines = new ArrayList<>();
        for (int step = 0; step < 3; step++) {
            for (String line : frame) {
                String[] words = line.strip().split(" +");
                for (int axis = 0; axis < 3 && words[1].matches("[OH]"); axis++) {
                    double speed = 0.2 + 0.05 * Math.sin((axis + 1) * Math.floorDiv(Integer.parseInt(words[0]) - 1, 3));
                    words[2 + axis] = Double.toString(Double.parseDouble(words[2 + axis]) + step * speed);
                }
                lines.add(String.join(" ", words));
            }
        }
        Files.copy(Path.of("examples/amoeba-water.prm"), folder.resolve("water.prm"));
        Files.writeString(folder.resolve("run.key"), "parameters water.prm\newald\n" + key + "\n");
        return Files.write(folder.resolve("run.arc"), lines);
    }

    @Test
    void countsASkewedSlabWithEmptyLeaves() throws IOException {
        Path slab = charges("Lattice=\"12 0 0 5 13 0 14 -3 40\" pbc=\"T T T\"", 200);
        Workload subject = Studies.workload(slab, true, "--grid=8x8x16", "--depth=3", "--order=3");
        assertCounted(subject, new ScalingCase(Method.FMM, new Copies(3, 2, 1), 12));
    }

    @Test
    void countsAnOpenSystemWithIdleRanks() throws IOException {
        Workload subject = Studies.workload(charges("", 10), false, "--grid=4x4x4", "--depth=2", "--order=3");
        CaseResult run = assertCounted(subject, new ScalingCase(Method.FMM, Copies.ONE, 13));
        assertThat(run.ranks()).anyMatch(cost -> cost.counted("atoms") == 0);
    }

    @Test
    void rankZeroGetsFewerAtomsOnlyIfItAloneTransformsTheRoots() {
        for (boolean forces : new boolean[] {false, true}) {
            Workload water = Studies.workload(Studies.WATER, forces, "--grid=14x14x14", "--depth=1", "--order=4");
            CaseResult model = measure(water, new ScalingCase(Method.FMM, new Copies(3, 3, 3), 1));
            CaseResult run = water.count(new ScalingCase(Method.FMM, new Copies(3, 3, 3), 32), model);
            double share = 32.0 * run.ranks().get(0).counted("atoms") / run.atoms();
            assertThat(share).isBetween(forces ? 0.9 : 0, forces ? 1.1 : 0.7);
        }
    }

    @Test
    void theCheckNoticesACountThatIsOffByOne() {
        Workload water = Studies.workload(Studies.WATER, false, "--grid=4x4x4", "--depth=2", "--order=3");
        CaseResult run = measure(water, new ScalingCase(Method.FMM, Copies.ONE, 2));
        CaseResult counted = water.count(run.point(), run);
        assertThat(StudyChecks.counts(run, counted)).isEmpty();
        RankCost last = run.ranks().get(1);
        RankCost changed = new RankCost(1, 0, last.phases(), last.work(), last.messages(), last.bytes() + 1);
        CaseResult wrong = run.with(new JobCost(0, List.of(run.ranks().get(0), changed), false));
        assertThat(StudyChecks.counts(wrong, counted)).get().asString().startsWith("rank 1 has");
    }

    @Test
    void countsTheSurfaceTermsReductions() throws IOException {
        Path dielectric = trajectory("ewald-boundary");
        Workload water = Studies.workload(dielectric, Polarization.MUTUAL, true, "--grid=4x4x4", "--depth=1");
        assertCounted(water, new ScalingCase(Method.FMM, Copies.ONE, 3));
    }

    @Test
    void ratesGiveBackTheTimeThatTheyCameFrom() {
        Workload water = Studies.workload(Studies.WATER, false, "--grid=8x8x8", "--depth=2", "--order=3");
        CaseResult real = measure(water, new ScalingCase(Method.FMM, new Copies(2, 2, 2), 3));
        CaseResult counted = water.count(real.point(), real);
        CaseResult timed = new PhaseRates(real, false).time(counted, new Study.Network(2, 1000));
        for (String phase : List.of("near", "m2l", "upward", "fft", "binning")) {
            double measured = real.overRanks(e -> e.seconds(phase)).getSum();
            assertThat(timed.overRanks(e -> e.seconds(phase)).getSum()).isBetween(0.999 * measured, 1.001 * measured);
        }
        RankCost sent = real.ranks().get(2);
        assertThat(timed.ranks().get(2).seconds("exchange")).isEqualTo(2 * sent.messages() + sent.bytes() / 1e3);
    }

    private static CaseResult assertCounted(Workload subject, ScalingCase point) {
        CaseResult real = measure(subject, point);
        CaseResult counted = subject.count(point, real);
        assertThat(counted.parameters()).isEqualTo(real.parameters());
        boolean lists = real.energies().size() > 2 || real.energies().get("polarization") != 0;
        for (int rank = 0; rank < point.ranks(); rank++) {
            RankCost expected = real.ranks().get(rank);
            RankCost found = counted.ranks().get(rank);
            assertThat(found.work()).as("rank %d", rank).isEqualTo(expected.work());
            assertThat(found.messages()).as("rank %d", rank).isEqualTo(expected.messages());
            assertThat(found.bytes()).as("rank %d", rank).isCloseTo(expected.bytes(), withinPercentage(lists ? 2 : 0));
        }
        assertThat(real.overRanks(RankCost::bytes).getSum() > 0).isEqualTo(point.ranks() > 1);
        return real;
    }

    private static CaseResult measure(Workload subject, ScalingCase point) {
        CommandRunner.Outcome outcome = Studies.inThreads(subject.command(point));
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return ResultParser.parse(point, outcome.out());
    }

    /** Random charges in a cube of 12 Å. */
    private Path charges(String cell, int count) throws IOException {
        Random random = new Random(count);
        List<String> lines = new ArrayList<>(List.of("" + count, cell + " Properties=species:S:1:pos:R:3:charge:R:1"));
        for (int atom = 0; atom < count; atom++) {
            lines.add("X " + 12 * random.nextDouble() + " " + 12 * random.nextDouble() + " " + 12 * random.nextDouble()
                    + (atom % 2 == 0 ? " 1" : " -1"));
        }
        return Files.write(folder.resolve("charges.extxyz"), lines);
    }
}
