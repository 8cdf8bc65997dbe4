package org.ankh.forcefield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.Cell;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What must not change the results: where the atoms are listed or imaged, the ranks, the threads and the tiling. */
@Tag("slow")
class InvarianceTest {
    private static final Tolerances TOLERANCES = new Tolerances(1e-3, 3e-3);

    @TempDir
    Path folder;

    /** The fast methods take long to set up for tight tolerances. */
    private static Tolerances tolerances(Method method) {
        return method == Method.EWALD ? new Tolerances(1e-7, 3e-6) : TOLERANCES;
    }

    private static Job job(Method method, Copies copies) {
        return new Job(Request.of(method), tolerances(method), copies, Polarization.MUTUAL, true);
    }

    @Test
    void translationReorderingAndLatticeMoves() {
        Sample sample = Sample.liquid(2, 1);
        Outcome exact = Outcome.of(Outcome.exact(Polarization.MUTUAL, true), sample.read(folder, "ewald"));
        Random random = new Random(2);
        int count = sample.atoms().size();
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(order, random);
        Sample moved = new Sample(sample.cell());
        for (int index : order) {
            Sample.Atom atom = sample.atoms().get(index);
            double[] position = atom.position().clone();
            Arrays.setAll(position, axis -> position[axis] + 1.7 * (axis + 1) + 12 * (random.nextInt(7) - 3));
            moved.add(
                    atom.type(),
                    position,
                    Arrays.stream(atom.bonds()).map(order::indexOf).toArray());
        }
        IntUnaryOperator source = i -> 3 * order.get(i / 3) + i % 3;
        Outcome.of(job(Method.AUTO, Copies.ONE), moved.read(folder, "ewald"))
                .assertWithin(TOLERANCES, rearranged(exact, 1, 3 * count, source));
    }

    @Test
    void ranksChangeOnlyTheRounding() {
        List<Configuration> unit = List.of(Sample.liquid(4, 3).read(folder, "ewald"));
        Job job = job(Method.FMM, Copies.ONE);
        Outcome serial = Outcome.of(job, 1, 1, unit).get(0);
        for (int ranks : new int[] {2, 3}) {
            Outcome outcome = Outcome.of(job, ranks, 1, unit).get(0);
            assertThat(outcome.permanent()).isCloseTo(serial.permanent(), withinPercentage(1e-10));
            outcome.assertWithin(TOLERANCES, serial);
        }
    }

    @Test
    void moreRanksThanAtoms() {
        List<Configuration> unit = List.of(Sample.polymer().read(folder, Sample.POLYMER_KEY));
        Outcome exact = Outcome.of(Outcome.exact(Polarization.MUTUAL, true), unit.get(0));
        Outcome.of(job(Method.AUTO, Copies.ONE), 5, 1, unit).get(0).assertWithin(TOLERANCES, exact);
    }

    @Test
    void threadsAndRerunsGiveTheSameBits() {
        Configuration unit = Sample.liquid(5, 4).read(folder, "ewald; ewald-boundary");
        Job job = new Job(Request.of(Method.AUTO), new Tolerances(1e-3, 1e-2), Copies.ONE, Polarization.MUTUAL, true);
        Outcome first = Outcome.of(job, 2, 1, List.of(unit)).get(0);
        for (Outcome outcome : Outcome.of(job, 2, 3, List.of(unit, unit))) {
            assertThat(outcome).usingRecursiveComparison().isEqualTo(first);
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 1, EWALD", "true, 3, EWALD", "false, 4, EWALD", "true, 2, AUTO"})
    void copiesRepeatTheUnitCell(boolean polymer, int ranks, Method method) {
        Configuration unit = polymer
                ? Sample.polymer().read(folder, Sample.POLYMER_KEY)
                : Sample.molecule(Cell.of(Sample.SKEWED)).read(folder, "ewald");
        Outcome exact = Outcome.of(Outcome.exact(Polarization.MUTUAL, true), unit);
        int length = exact.forces().length;
        Outcome.of(job(method, new Copies(3, 1, 2)), ranks, 1, List.of(unit))
                .get(0)
                .assertWithin(tolerances(method), rearranged(exact, 6, 6 * length, i -> i % length));
    }

    /** A vacuum surface tells the copies apart, so that this pins their numbering and their ghosts. */
    @Test
    void copiesMatchAnExplicitlyTiledSystem() {
        String key = "ewald; ewald-boundary";
        Sample tiled = new Sample(Cell.of(Sample.SKEWED.scaled(2, 1, 3)));
        for (int copy = 0; copy < 6; copy++) {
            double[] offset = new double[3];
            for (int axis = 0; axis < 3; axis++) {
                offset[axis] = Sample.SKEWED.cartesian(axis, copy / 3, 0, copy % 3);
            }
            tiled.addMolecule(new Random(1), 1, offset);
        }
        Outcome exact = Outcome.of(Outcome.exact(Polarization.MUTUAL, true), tiled.read(folder, key));
        Configuration unit = Sample.molecule(Cell.of(Sample.SKEWED)).read(folder, key);
        Outcome.of(job(Method.EWALD, new Copies(2, 1, 3)), 3, 1, List.of(unit))
                .get(0)
                .assertWithin(tolerances(Method.EWALD), exact);
    }

    /** The molecules drift through the subdomains and past each other's images, while the cell breathes. */
    @Test
    void aTrajectoryWithAChangingCell() {
        Configuration start = Sample.liquid(3, 5).read(folder, "ewald");
        List<Configuration> frames = new ArrayList<>();
        for (int step = 0; step < 3; step++) {
            double[] drift = {5.0 * step, -3.1 * step, 7.3 * step};
            double slide = 1.5 * step;
            double swell = 0.012 * step * step;
            Configuration moved = Outcome.displaced(start, i -> drift[i % 3] + (i % 3 == 0 && i < 243 ? slide : 0));
            frames.add(Outcome.strained(moved, new double[] {swell, 0.004 * step, 0, 0, swell, 0, 0, 0, -0.1 * swell}));
        }
        List<Outcome> outcomes = Outcome.of(job(Method.FMM, new Copies(1, 2, 1)), 2, 1, frames);
        for (int step = 0; step < frames.size(); step++) {
            Outcome exact = Outcome.of(Outcome.exact(Polarization.MUTUAL, true), frames.get(step));
            int length = exact.forces().length;
            outcomes.get(step).assertWithin(TOLERANCES, rearranged(exact, 2, 2 * length, i -> i % length));
        }
    }

    private static Outcome rearranged(Outcome unit, int copies, int length, IntUnaryOperator source) {
        return new Outcome(
                copies * unit.permanent(),
                copies * unit.polarization(),
                Arrays.stream(unit.virial()).map(value -> copies * value).toArray(),
                IntStream.range(0, length)
                        .map(source)
                        .mapToDouble(i -> unit.forces()[i])
                        .toArray(),
                IntStream.range(0, length)
                        .map(source)
                        .mapToDouble(i -> unit.dipoles()[i])
                        .toArray(),
                unit.iterations());
    }
}
