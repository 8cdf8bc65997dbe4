package org.ankh.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.engine.Runs;
import org.ankh.model.Output;
import org.ankh.plan.Sweep.Point;
import org.ankh.solver.Method;
import org.ankh.testing.RandomSites;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The promised bounds hold on every kind of system, and are not routinely overshot. */
@Tag("slow")
class SweepTest {
    private static final List<Tolerances> ENERGY =
            List.of(new Tolerances(1e-2, 1e-2), new Tolerances(1e-4, 1e-2), new Tolerances(1e-6, 1e-2));
    private static final List<Tolerances> FORCES =
            List.of(new Tolerances(1e-2, 1e-2), Tolerances.DEFAULT, new Tolerances(1e-3, 1e-5));
    private static final List<Tolerances> TIGHTEST = List.of(new Tolerances(1e-8, 1e-6));

    @ParameterizedTest
    @EnumSource
    void theBoundsHold(Specimen specimen) {
        TestSystem system = specimen.generate(600, 11);
        Method tree = specimen.ordinal() % 6 == 1 ? Method.HYBRID : Method.FMM;
        List<Point> points = new ArrayList<>(Sweep.run(system, Method.AUTO, 1, ENERGY, Output.ENERGY));
        points.addAll(Sweep.run(system, Method.AUTO, 1, FORCES, Output.FORCES));
        points.addAll(Sweep.run(system, tree, 2, FORCES.subList(1, 2), Output.FORCES));
        if (specimen.ordinal() % 4 == 0) {
            points.addAll(Sweep.run(system, Method.AUTO, 1, TIGHTEST, Output.FORCES));
        }
        assertThat(points).allMatch(point -> point.closest() <= 1);
    }

    /** These are too large for set-up to consult the Ewald sum, and their errors add up coherently. */
    @ParameterizedTest
    @EnumSource(names = {"ROCK_SALT", "CAESIUM_CHLORIDE", "WARM_CAESIUM_CHLORIDE", "MOLECULAR_CRYSTAL"})
    void theBoundsHoldForLargerCrystals(Specimen specimen) {
        TestSystem system = specimen.generate(3200, 11);
        List<Point> points = new ArrayList<>(Sweep.run(system, Method.AUTO, 1, ENERGY, Output.ENERGY));
        points.addAll(Sweep.run(system, Method.FMM, 1, FORCES.subList(1, 2), Output.FORCES));
        assertThat(points).allMatch(point -> point.closest() <= 1);
    }

    /** Set-up measures only the first frame, so for the others the error model alone must be right. */
    @ParameterizedTest
    @EnumSource(names = {"WATER", "CHARGE_WATER", "BENZENE", "NITROGEN", "OCTAHEDRON"})
    void theBoundsHoldForFramesThatWereNotMeasured(Specimen specimen) {
        List<TestSystem> frames = IntStream.range(0, 5)
                .mapToObj(seed -> specimen.generate(1200, seed))
                .toList();
        List<Sums> exact =
                frames.stream().map(frame -> frame.exact(Output.ENERGY)).toList();
        Budget bounds = frames.get(0).budget(Tolerances.DEFAULT, frames.get(0).physical(exact.get(0), Output.ENERGY));
        for (Method method : List.of(Method.FFT, Method.FMM)) {
            List<Sums> found = Runs.run(Request.of(method), bounds, Output.ENERGY, 1, 1, frames)
                    .frames();
            for (int frame = 0; frame < frames.size(); frame++) {
                assertThat(found.get(frame).energy()).isCloseTo(exact.get(frame).energy(), within(bounds.energy()));
            }
        }
    }

    /** A crystal's error changes as it drifts through the grid, and a liquid's is a new draw in every frame. */
    @ParameterizedTest
    @EnumSource(names = {"BENZENE", "NITROGEN", "MOLECULAR_CRYSTAL", "MEMBRANE"})
    void theBoundsHoldForEveryFrameOfATrajectory(Specimen specimen) {
        TrajectorySweep sweep = new TrajectorySweep(specimen.generate(2700, 21), 40);
        List<Budget> shares = new ArrayList<>(sweep.run(Method.AUTO, Tolerances.DEFAULT, Output.FORCES));
        shares.addAll(sweep.run(Method.FMM, Tolerances.DEFAULT, Output.ENERGY));
        for (Tolerances tolerances : ENERGY) {
            shares.addAll(sweep.run(Method.AUTO, tolerances, Output.ENERGY));
        }
        assertThat(shares).allMatch(share -> share.within(new Budget(1, 1, 1)));
    }

    @Test
    void theBoundsHoldForChargesThatScreenNothing() {
        assertThat(Sweep.run(RandomSites.generate(3000, 0, 11), Method.FMM, 1, ENERGY, Output.ENERGY))
                .allMatch(point -> point.closest() <= 1);
    }

    /** An energy's error is one random draw with a bound of 4.5 deviations, so a tenth of the bound is on target. */
    @Test
    void typicalErrorsAreNotOrdersOfMagnitudeBelowTheBounds() {
        List<Point> energies = new ArrayList<>();
        List<Point> forces = new ArrayList<>();
        for (Specimen specimen : List.of(
                Specimen.WATER,
                Specimen.CHARGE_WATER,
                Specimen.METHANOL,
                Specimen.BENZENE,
                Specimen.NITROGEN,
                Specimen.MEMBRANE,
                Specimen.DODECAHEDRON)) {
            TestSystem system = specimen.generate(1500, 12);
            energies.addAll(Sweep.run(system, Method.AUTO, 1, ENERGY, Output.ENERGY));
            forces.addAll(Sweep.run(system, Method.AUTO, 1, FORCES, Output.FORCES));
        }
        assertThat(median(energies)).isBetween(0.03, 1.0);
        assertThat(median(forces)).isBetween(0.1, 1.0);
    }

    private static double median(List<Point> points) {
        return points.stream().mapToDouble(Point::closest).sorted().toArray()[points.size() / 2];
    }
}
