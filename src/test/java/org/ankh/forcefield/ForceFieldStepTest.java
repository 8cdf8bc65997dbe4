package org.ankh.forcefield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.Team;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tolerances, and what is refused. */
@Tag("slow")
class ForceFieldStepTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "1e-2, 1e-2, true, ''",
        "1e-7, 1e-2, false, ''",
        "1e-2, 1e-5, false, ''",
        "1e-2, 1e-5, true, ''",
        "1e-5, 5e-4, true, polarize 1 1.07 0.39 0.7 2 3; polarize 6 0.84 0.3 0.6 4"
    })
    void polarizationMeetsEachToleranceOnItsOwn(double energy, double force, boolean forces, String key) {
        Configuration unit = Sample.liquid(3, 6).read(folder, "ewald;" + key);
        Tolerances tolerances = new Tolerances(energy, force);
        Job job = new Job(Request.of(Method.FFT), tolerances, Copies.ONE, Polarization.MUTUAL, forces);
        Outcome.of(job, unit).assertWithin(tolerances, Outcome.of(Outcome.exact(Polarization.MUTUAL, forces), unit));
    }

    @Test
    void theRoughPassAllowsALittleLessThanTheResultsDo() {
        Configuration unit = Sample.liquid(4, 7).read(folder, "ewald");
        Job job = new Job(Request.of(Method.EWALD), Tolerances.DEFAULT, Copies.ONE, Polarization.MUTUAL, true);

        ForceFieldStep electrostatics = unit.start(Team.serial(), job);
        ErrorBounds guess = electrostatics.estimate(true, 1);
        electrostatics.evaluate(true, true);
        ErrorBounds allowed = electrostatics.current().allowed(1);
        assertThat(guess.engine().energy() / allowed.engine().energy()).isBetween(0.7, 1.0);
        assertThat(guess.engine().force() / allowed.engine().force()).isBetween(0.7, 1.0);
        assertThat(guess.solverEnergy() / allowed.solverEnergy()).isBetween(0.7, 1.0);
        assertThat(guess.solverDipole() / allowed.solverDipole()).isBetween(0.7, 1.0);
    }

    /** Close pairs of opposite charges are pulled apart, which leaves a thousandth of the energy planned for. */
    @Test
    void aFrameWithSmallerResultsGetsATighterPlan() {
        Random random = new Random(8);
        int count = 600;
        Table charges = new Table(1, count);
        Table positions = new Table(3, count);
        for (int i = 0; i < count; i++) {
            charges.column(0)[i] = i % 2 == 0 ? 1 : -1;
            for (int axis = 0; axis < 3; axis++) {
                positions.column(axis)[i] =
                        i % 2 == 0 ? 30 * random.nextDouble() : positions.column(axis)[i - 1] + 1e-3;
            }
        }
        Configuration bound = new Configuration(
                Topology.global(Moments.CHARGES, charges), Cell.of(Lattice.box(30, 30, 30)), positions);
        Configuration apart = Outcome.displaced(bound, i -> i / 3 % 2 * 1.5);
        Job job = new Job(Request.of(Method.FFT), Tolerances.DEFAULT, Copies.ONE, Polarization.NONE, false);
        Outcome.of(job, 2, 1, List.of(bound, apart))
                .get(1)
                .assertWithin(Tolerances.DEFAULT, Outcome.of(Outcome.exact(Polarization.NONE, false), apart));
    }

    @Test
    void globalMomentsMayChangeBetweenFrames() {
        Table positions = new Table(3, 2);
        positions.column(0)[1] = 2;
        List<Configuration> frames = new ArrayList<>();
        for (double charge : new double[] {1, 3}) {
            Table charges = new Table(1, 2);
            Arrays.fill(charges.column(0), charge);
            frames.add(new Configuration(Topology.global(Moments.CHARGES, charges), Cell.OPEN, positions));
        }
        List<Outcome> outcomes = Outcome.of(Outcome.exact(Polarization.NONE, false), 2, 1, frames);
        assertThat(outcomes.get(1).permanent()).isCloseTo(4.5 * Tolerances.COULOMB, within(1e-9));
    }

    @Test
    void aPolarizationCatastropheIsAnErrorOnEveryRank() {
        Sample pair = new Sample(Cell.OPEN).add(9, new double[] {0, 0, 0}).add(9, new double[] {1, 0, 0});
        Configuration unit = pair.add(9, new double[] {4, 1, 0}).read(folder, "polarize 9 1.5 0.0");
        assertThatThrownBy(() -> Outcome.of(Outcome.exact(Polarization.MUTUAL, false), 2, 1, List.of(unit)))
                .isInstanceOf(ComputationException.class)
                .hasMessageContaining("polarization catastrophe");
    }

    @Test
    void aFrameOnALineIsRefused() {
        Configuration unit = Sample.molecule(Cell.OPEN).read(folder, "");
        Table at = unit.positions();
        Configuration straight = Outcome.displaced(
                unit, i -> i / 3 == 7 ? 2 * at.column(i % 3)[6] - at.column(i % 3)[5] - at.column(i % 3)[7] : 0);
        assertThatThrownBy(() -> Outcome.of(Outcome.exact(Polarization.NONE, false), 2, 1, List.of(unit, straight)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("atom 8 has no local frame");
    }

    @Test
    void anOpenSystemCannotBeReplicated() {
        Job job = new Job(Request.of(Method.AUTO), Tolerances.DEFAULT, new Copies(2, 1, 1), Polarization.NONE, false);
        Configuration unit = Sample.molecule(Cell.OPEN).read(folder, "");
        assertThatThrownBy(() -> Outcome.of(job, unit))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("open boundary");
    }

    @Test
    void aSiteWithoutMomentsMayLieOnAnAtom() {
        Table charges = new Table(1, 3);
        charges.spread(new double[] {1, 0, -1}, 0, 1);
        Table positions = new Table(3, 3);
        positions.column(0)[2] = 2;
        Job job = new Job(Request.of(Method.AUTO), Tolerances.DEFAULT, Copies.ONE, Polarization.NONE, true);
        Outcome outcome =
                Outcome.of(job, new Configuration(Topology.global(Moments.CHARGES, charges), Cell.OPEN, positions));
        double pull = Tolerances.COULOMB / 4;
        assertThat(outcome.permanent()).isCloseTo(-2 * pull, withinPercentage(1e-3));
        assertThat(outcome.forces()).containsExactly(new double[] {pull, 0, 0, 0, 0, 0, -pull, 0, 0}, within(0.01));
    }
}
