package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.testing.Rearrangement;
import org.ankh.testing.Rearrangement.Frame;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.Trajectory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every frame holds the tolerances, however the atoms rearrange, and a plan is kept for as long as it is good. */
@Tag("slow")
class RearrangingFramesTest {
    private static final Method[] METHODS = {Method.AUTO, Method.FMM, Method.FFT, Method.HYBRID};

    /** Over the kinds, every method meets bare sites and force fields, one rank and several. */
    @ParameterizedTest
    @EnumSource
    void everyFrameHoldsTheTolerances(Rearrangement kind) {
        int turn = kind.ordinal();
        RearrangementSweep sweep = new RearrangementSweep(kind.frames(8, 6, turn % 3));
        assertThat(sweep.run(METHODS[turn % 4], 1, true, false, 1e-5, 5e-4).worst())
                .isLessThan(1);
        assertThat(sweep.run(METHODS[(turn + 1) % 4], 1 + turn % 3, false, true, 1e-5, 5e-4)
                        .worst())
                .isLessThan(1);
        assertThat(sweep.run(METHODS[(turn + 2) % 4], 2 - turn % 2, true, true, 1e-2, 1e-3)
                        .worst())
                .isLessThan(1);
    }

    @Test
    void aPerfectCrystalIsMeasuredAsItDriftsThroughTheGrid() {
        RearrangementSweep sweep = new RearrangementSweep(Rearrangement.FREEZE.frames(8, 10, 0));
        assertThat(sweep.run(Method.FMM, 1, false, true, 1e-5, 5e-4).worst()).isLessThan(1);
    }

    /** The work of the last frame, against that of a solver which has seen no other. */
    @ParameterizedTest
    @CsvSource({"COLLAPSE, AUTO, 1", "COLLAPSE, FMM, 2", "FLY_OFF, AUTO, 1", "FLY_OFF, FFT, 2"})
    void aPlanThatHasBecomeSlowIsReplaced(Rearrangement kind, Method method, int ranks) {
        List<Frame> frames = kind.frames(24, 3, 1).stream()
                .map(frame -> new Frame(Box.open(), frame.positions(), frame.charges()))
                .toList();
        long kept = nearPairs(frames, method, ranks);
        assertThat(kept).isLessThan(2 * nearPairs(frames.subList(2, 3), method, ranks));
    }

    private static long nearPairs(List<Frame> frames, Method method, int ranks) {
        ForceField ions = ForceField.builder(frames.get(0).charges().length)
                .charges(frames.get(0).charges())
                .build();
        return LocalCommunicator.run(ranks, communicator -> {
                    Function<Frame, Atoms> atoms =
                            frame -> Atoms.of(communicator.rank() == 0 ? frame.positions() : new double[0]);
                    Solver.Builder builder = Solver.builder().method(method).communicator(communicator);
                    try (ForceFieldSolver solver = builder.planEnergy(ions, Box.open(), atoms.apply(frames.get(0)))) {
                        frames.forEach(frame -> solver.energy(Box.open(), atoms.apply(frame), new ForceFieldResult()));
                        solver.energy(Box.open(), atoms.apply(frames.get(frames.size() - 1)), new ForceFieldResult());
                        return solver.work().get("near_pairs");
                    }
                })
                .stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** The molecules shake and drift, and the cell breathes by a percent, as at constant pressure. */
    @ParameterizedTest
    @CsvSource({"WATER, AUTO, 2000", "CHARGE_WATER, FMM, 2000", "DROPLET, AUTO, 500", "WARM_ROCK_SALT, AUTO, 100"})
    void ordinaryMotionNeedsNoNewPlan(Specimen specimen, Method method, int steps) {
        List<TestSystem> frames = Trajectory.of(specimen.generate(600, 3), steps, 5);
        Solver.Builder builder = Solver.builder().method(method).replanning(false);
        try (Solver solver = builder.plan(box(frames.get(0), 1), sites(frames.get(0), 1))) {
            Result result = new Result();
            for (int step = 0; step < steps; step++) {
                double size = 1 + 0.01 * Math.sin(0.05 * step);
                solver.forces(box(frames.get(step), size), sites(frames.get(step), size), result);
            }
            assertThat(result.plans()).isOne();
        }
    }

    private static Box box(TestSystem frame, double size) {
        return frame.cell().periodic()
                ? Box.of(frame.cell().lattice().scaled(size, size, size).components(3))
                : Box.open();
    }

    private static Sites sites(TestSystem frame, double size) {
        Table moments = frame.moments();
        double[] none = new double[0];
        Sites charges = Sites.of(frame.positions().interleave(0, 3, size, none), moments.interleave(0, 1, 1, none));
        return frame.kind() == Moments.CHARGES
                ? charges
                : charges.withDipoles(moments.interleave(Moments.DIPOLE, 3, 1, none))
                        .withQuadrupoles(moments.interleave(Moments.QUADRUPOLE, 6, 1, none));
    }

    @Test
    void aSolverThatMayNotPlanAgainFailsOnEveryRankAndStaysUsable() {
        List<Frame> frames = Rearrangement.EXPLODE.frames(8, 2, 1);
        List<String> messages = LocalCommunicator.run(2, ranks -> {
            List<Sites> sites = frames.stream()
                    .map(frame -> ranks.rank() == 0
                            ? Sites.of(frame.positions(), frame.charges())
                            : Sites.of(new double[0], new double[0]))
                    .toList();
            try (Solver solver =
                    Solver.builder().communicator(ranks).replanning(false).planEnergy(Box.open(), sites.get(0))) {
                double before = solver.energy(Box.open(), sites.get(0));
                Throwable failure = catchThrowable(() -> solver.energy(Box.open(), sites.get(1)));
                assertThat(failure).isInstanceOf(IllegalStateException.class);
                assertThat(solver.energy(Box.open(), sites.get(0))).isCloseTo(before, within(2e-5 * Math.abs(before)));
                assertThat(solver.plans()).isOne();
                return failure.getMessage();
            }
        });
        assertThat(messages)
                .containsOnly("a new plan is needed, but re-planning is forbidden:"
                        + " the atoms or the cell have outgrown the grid");
    }
}
