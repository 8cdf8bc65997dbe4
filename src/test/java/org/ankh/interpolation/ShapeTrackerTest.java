package org.ankh.interpolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import org.ankh.model.Lattice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Interpolates 1/r itself between the sample shapes, as the far field does its operators, and counts the builds. */
class ShapeTrackerTest {
    private static final double ACCURACY = 2e-7;
    private static final int STEPS = 400;
    private static final Lattice CUBE = Lattice.box(5, 5, 5);
    private static final Lattice OBLIQUE = new Lattice(5, 0, 0, 1.4, 5.5, 0, -1.7, 1.1, 4.3);

    private final Random random = new Random(1);

    /** A barostat that scales the cell as a whole, and strains some of its components besides. */
    @ParameterizedTest
    @CsvSource({
        "false, 0, 1e-2, 0",
        "false, 1, 1e-2, 12",
        "false, 2, 2e-3, 20",
        "true, 1, 1e-2, 12",
        "true, 2, 2e-3, 20",
        "true, 5, 1e-3, 50",
        "false, 5, 1e-3, 50"
    })
    void aFluctuatingCellSoonStopsRebuilding(boolean oblique, int components, double amplitude, int mostBuilds) {
        int builds = builds(step -> {
            double[] map = {1, 0, 0, 0, 1, 0, 0, 0, 1};
            for (int c = 0; c < components; c++) {
                map[new int[] {8, 0, 1, 2, 5}[c]] += amplitude * (random.nextDouble() - 0.5);
            }
            double size = 1 + 0.02 * random.nextDouble();
            return new Lattice(map)
                    .combined((oblique ? OBLIQUE : CUBE).components(3))
                    .scaled(size, size, size);
        });
        assertThat(builds).isLessThanOrEqualTo(mostBuilds);
    }

    @Test
    void aDriftingCellRebuildsOnlyAsItLeavesTheSamplesBehind() {
        assertThat(builds(step -> CUBE.scaled(1, 1, 1 + 1e-4 * step))).isBetween(8, 16);
    }

    @Test
    void aCellThatJumpsAboutNeverCostsTwiceWhatRebuildingWould() {
        for (double amplitude : new double[] {3e-3, 1e-2, 3e-2}) {
            assertThat(builds(step -> CUBE.scaled(
                            1, 1 + amplitude * random.nextGaussian(), 1 + amplitude * random.nextGaussian())))
                    .isLessThan(2 * STEPS);
        }
    }

    @Test
    void operatorsThatDoNotFitInMemoryGetNoSamples() {
        ShapeTracker tracker = new ShapeTracker(CUBE, ACCURACY);
        for (int step = 1; step < 20; step++) {
            assertThat(tracker.follow(CUBE.scaled(1, 1, 1 + 1e-4 * step))).isEmpty();
            assertThat(tracker.restart(samples -> false).stretches()).isEmpty();
        }
    }

    /** Checks every step's interpolation, and returns the number of shapes for which operators were built. */
    private int builds(IntFunction<Lattice> cells) {
        Lattice reference = cells.apply(0);
        ShapeTracker tracker = new ShapeTracker(reference, ACCURACY);
        int builds = 0;
        for (int step = 1; step <= STEPS; step++) {
            Lattice edges = cells.apply(step);
            Optional<Deformation> kept = tracker.follow(edges);
            Deformation deformation = kept.orElseGet(() -> tracker.restart(samples -> true));
            if (kept.isEmpty()) {
                reference = edges;
                builds += 1 + deformation.stretches().size();
            }
            for (int trial = 0; trial < 20; trial++) {
                assertInterpolates(reference, deformation, edges);
            }
        }
        return builds;
    }

    private void assertInterpolates(Lattice reference, Deformation deformation, Lattice edges) {
        double u = random.nextGaussian();
        double v = random.nextGaussian();
        double w = random.nextGaussian();
        double atReference = 1 / reference.distance(u, v, w);
        double kernel = atReference;
        for (int sample = 0; sample < deformation.weights().length; sample++) {
            Lattice shape = reference.combined(deformation.stretches().get(sample));
            kernel += deformation.weights()[sample] * (1 / shape.distance(u, v, w) - atReference);
        }
        assertThat(deformation.scale() * kernel * edges.distance(u, v, w)).isCloseTo(1, within(ACCURACY));
    }
}
