package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ankh.comm.Communicator;
import org.ankh.parallel.LocalCommunicator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Consecutive steps: water whose atoms vibrate, and whose molecules drift past each other. */
@Tag("slow")
class PredictorTest {
    private static final Transcript WATER = Transcript.of(Path.of("examples/water.xyz"));
    private static final int STEPS = 16;

    private static ForceField forceField() {
        try (SystemFile file = SystemFile.open(Path.of("examples/water.xyz"))) {
            return file.forceField();
        }
    }

    private static double[] positions(int step) {
        Random random = new Random(1);
        double[] positions = WATER.positions().clone();
        double[] drift = new double[3];
        for (int i = 0; i < positions.length; i++) {
            drift[i % 3] = i % 9 < 3 ? 0.006 * random.nextGaussian() + 0.03 : drift[i % 3];
            positions[i] += step * drift[i % 3] + 0.02 * Math.sin(0.3 * step + 7 * random.nextDouble());
        }
        return positions;
    }

    /** The run goes on from step 60, and is not told so.  */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void itSavesIterationsAndKeepsTheTolerancesAlsoAfterAJump(int size) {
        int[] steps = IntStream.concat(IntStream.range(0, STEPS), IntStream.range(60, 63))
                .toArray();
        List<Snapshot> found =
                LocalCommunicator.run(size, ranks -> run(ranks, steps)).get(0);
        for (int i : new int[] {1, 9, STEPS - 1, STEPS, STEPS + 2}) {
            found.get(i).assertWithin(1e-5, 5e-4, Snapshot.exact(forceField(), WATER.box(), positions(steps[i])));
        }
        assertThat(found.get(STEPS - 1).iterations())
                .isLessThanOrEqualTo(found.get(0).iterations() / 2);
        // Pairs enter and leave the lists all the while, which must not disturb the guess. One pass measures it, and
        // one improves it.
        assertThat(found.subList(STEPS - 4, STEPS)).allMatch(step -> step.iterations() == 2);
        assertThat(found.get(STEPS).iterations())
                .isGreaterThan(found.get(STEPS - 1).iterations());
    }

    private static List<Snapshot> run(Communicator ranks, int[] steps) {
        Random random = new Random(ranks.rank());
        List<Snapshot> snapshots = new ArrayList<>();
        ForceFieldSolver solver = null;
        for (int step : steps) {
            int[] own = Transcript.deal(WATER.atoms(), ranks, step / 4);
            Atoms atoms = Atoms.of(
                    Transcript.scattered(WATER.box(), positions(step), own, random),
                    Arrays.stream(own).asLongStream().toArray());
            solver = solver != null
                    ? solver
                    : Solver.builder().communicator(ranks).predictor(true).plan(forceField(), WATER.box(), atoms);
            snapshots.add(Snapshot.gather(
                    solver.forcesAndVirial(WATER.box(), atoms, new ForceFieldResult()), own, WATER.atoms(), ranks));
        }
        solver.close();
        return snapshots;
    }

    /** Each molecule is moved as a whole with the cell, as a Monte Carlo barostat does. */
    private static Atoms scaled(int step, double size) {
        double[] x = positions(step);
        return Atoms.of(IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] + (size - 1) * x[i / 9 * 9 + i % 3])
                .toArray());
    }

    private static Box scaled(double size) {
        return Box.of(Arrays.stream(WATER.box().vectors())
                .map(length -> size * length)
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTrialLeavesThePredictorAsGoodAsItWas(boolean accepted) {
        double size = 1.004;
        try (ForceFieldSolver solver = Solver.builder().predictor(true).plan(forceField(), scaled(1), scaled(0, 1))) {
            for (int step = 0; step < STEPS; step++) {
                solver.forces(scaled(1), scaled(step, 1), new ForceFieldResult());
            }
            solver.markTrial();
            Snapshot.of(solver.forcesAndVirial(scaled(size), scaled(STEPS - 1, size), new ForceFieldResult()))
                    .assertWithin(
                            1e-5, 5e-4, Snapshot.exact(forceField(), scaled(size), scaled(STEPS - 1, size).positions));
            double kept = accepted ? size : 1;
            for (int step = STEPS; step < STEPS + 5; step++) {
                ForceFieldResult result = solver.forces(scaled(kept), scaled(step, kept), new ForceFieldResult());
                assertThat(result.iterations()).isEqualTo(2);
                assertThat(result.plans()).isOne();
            }
        }
    }

    @Test
    void aRepeatedStepGainsNothingAndAResetStartsFromZero() {
        Solver.Builder builder = Solver.builder().predictor(true);
        try (ForceFieldSolver solver = builder.plan(forceField(), WATER.box(), Atoms.of(positions(0)))) {
            IntFunction<Snapshot> at =
                    step -> Snapshot.of(solver.forces(WATER.box(), Atoms.of(positions(step)), new ForceFieldResult()));
            Snapshot first = at.apply(0);
            assertThat(at.apply(0)).usingRecursiveComparison().isEqualTo(first);
            Snapshot second = at.apply(1);
            assertThat(second.iterations()).isLessThan(first.iterations());
            assertThat(at.apply(1)).usingRecursiveComparison().isEqualTo(second);
            solver.resetPredictor();
            assertThat(at.apply(0)).usingRecursiveComparison().isEqualTo(first);
        }
    }
}
