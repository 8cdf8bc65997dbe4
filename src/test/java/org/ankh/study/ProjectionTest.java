package org.ankh.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.plan.Algorithm;
import org.ankh.report.Costs;
import org.ankh.report.Effort;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The projection's counts are exactly those of real runs, on every rank. */
class ProjectionTest {
    @TempDir
    Path folder;

    @Test
    void countsTheEnergyOfBondedMultipoles() {
        Study.Subject water = Studies.subject(Studies.WATER, false, "--grid=16x8x8", "--depth=2", "--order=3");
        for (int ranks : new int[] {1, 2, 7, 32}) {
            assertExact(water, new Point(Algorithm.FMM, new Copies(4, 2, 2), ranks));
        }
    }

    @Test
    void countsTheSharedTransform() {
        Study.Subject water = Studies.subject(Studies.WATER, true, "--grid=6x6x6", "--order=3");
        assertExact(water, new Point(Algorithm.FFT, new Copies(2, 2, 2), 5));
    }

    @Test
    void countsForcesAndBlocks() {
        Study.Subject water = Studies.subject(Studies.WATER, true, "--grid=8x8x8", "--depth=2", "--order=3");
        Run run = assertExact(water, new Point(Algorithm.HYBRID, new Copies(2, 2, 2), 5));
        assertThat(run.efforts()).allMatch(effort -> effort.counted(Work.FFT_BLOCKS) > 0);
    }

    @Test
    void countsThePlannersOwnChoices() {
        Study.Subject water = Studies.subject(Studies.WATER, false);
        assertExact(water, new Point(Algorithm.FFT, new Copies(2, 1, 2), 1));
        assertExact(water, new Point(Algorithm.AUTO, new Copies(2, 1, 2), 3));
    }

    @ParameterizedTest
    @CsvSource({
        "MUTUAL, true, FMM, 7, ''",
        "MUTUAL, true, FMM, 3, polar-13-scale 0.5",
        "MUTUAL, false, FFT, 3, polar-13-scale 0.5",
        "DIRECT, true, FMM, 2, ''",
        "NONE, false, FMM, 12, ''"
    })
    void countsAStepOfDynamics(PolarizationMode mode, boolean forces, Algorithm method, int ranks, String key)
            throws IOException {
        String depth = "--depth=" + (method == Algorithm.FFT ? 0 : 2);
        Study.Subject water =
                Studies.subject(trajectory(key), mode, forces, "--grid=8x8x4", depth, "--order=3", "--predictor");
        Point point = new Point(method, new Copies(2, 2, 1), ranks);
        Run real = assertExact(water, point);
        Study.Subject unmoved =
                new Study.Subject(water.input(), water.options(), water.job(), water.unit(), water.unit());
        assertThat(new Projection(unmoved).mismatch(real)).isPresent();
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
        Study.Subject subject = Studies.subject(slab, true, "--grid=8x8x16", "--depth=3", "--order=3");
        assertExact(subject, new Point(Algorithm.FMM, new Copies(3, 2, 1), 12));
    }

    @Test
    void countsAnOpenSystemWithIdleRanks() throws IOException {
        Study.Subject subject = Studies.subject(charges("", 10), false, "--grid=4x4x4", "--depth=2", "--order=3");
        Run run = assertExact(subject, new Point(Algorithm.FMM, Copies.ONE, 13));
        assertThat(run.efforts()).anyMatch(effort -> effort.counted(Work.ATOMS) == 0);
    }

    @Test
    void rankZeroGetsFewerAtomsOnlyIfItAloneTransformsTheRoots() {
        for (boolean forces : new boolean[] {false, true}) {
            Study.Subject water = Studies.subject(Studies.WATER, forces, "--grid=14x14x14", "--depth=1", "--order=4");
            Run model = measure(water, new Point(Algorithm.FMM, new Copies(3, 3, 3), 1));
            Run run = new Projection(water).count(new Point(Algorithm.FMM, new Copies(3, 3, 3), 32), model);
            double share = 32.0 * run.efforts().get(0).counted(Work.ATOMS) / run.atoms();
            assertThat(share).isBetween(forces ? 0.9 : 0, forces ? 1.1 : 0.7);
        }
    }

    @Test
    void noticesASingleByte() {
        Study.Subject water = Studies.subject(Studies.WATER, false, "--grid=4x4x4", "--depth=2", "--order=3");
        Run run = measure(water, new Point(Algorithm.FMM, Copies.ONE, 2));
        Effort last = run.efforts().get(1);
        Effort changed = new Effort(1, last.seconds(), last.phases(), last.work(), last.messages(), last.bytes() + 1);
        Run wrong = run.with(new Costs(0, List.of(run.efforts().get(0), changed), false));
        assertThat(new Projection(water).mismatch(wrong)).get().asString().startsWith("rank 1 has");
    }

    @Test
    void ratesGiveBackTheTimeThatTheyCameFrom() {
        Study.Subject water = Studies.subject(Studies.WATER, false, "--grid=8x8x8", "--depth=2", "--order=3");
        Run real = measure(water, new Point(Algorithm.FMM, new Copies(2, 2, 2), 3));
        Run counted = new Projection(water).count(real.point(), real);
        Run timed = new Rates(real, false).time(counted, new Study.Network(2, 1000));
        for (Phase phase : List.of(Phase.NEAR, Phase.M2L, Phase.UPWARD, Phase.FFT, Phase.BINNING)) {
            double measured = real.overRanks(e -> e.seconds(phase)).getSum();
            assertThat(timed.overRanks(e -> e.seconds(phase)).getSum()).isBetween(0.999 * measured, 1.001 * measured);
        }
        Effort sent = real.efforts().get(2);
        assertThat(timed.efforts().get(2).seconds(Phase.EXCHANGE)).isEqualTo(2 * sent.messages() + sent.bytes() / 1e3);
    }

    private static Run assertExact(Study.Subject subject, Point point) {
        Run real = measure(subject, point);
        Run counted = new Projection(subject).count(point, real);
        assertThat(counted.parameters()).isEqualTo(real.parameters());
        assertThat(counted.efforts())
                .as(point.toString())
                .usingRecursiveFieldByFieldElementComparatorOnFields("work", "messages", "bytes")
                .containsExactlyElementsOf(real.efforts());
        assertThat(real.overRanks(Effort::bytes).getSum() > 0).isEqualTo(point.ranks() > 1);
        return real;
    }

    private static Run measure(Study.Subject subject, Point point) {
        CommandRunner.Outcome outcome = Studies.inThreads(subject.command(point));
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return ResultLine.parse(point, outcome.out());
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
