package org.ankh.forcefield.vanderwaals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.forcefield.pairterm.Chains;
import org.ankh.forcefield.pairterm.DoubleLoop;
import org.ankh.forcefield.pairterm.Outcome;
import org.ankh.solver.ForceField;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The van der Waals term against a plain double loop and against finite differences. */
@Tag("slow")
class VanDerWaalsTest {
    @Tag("vectors")
    @ParameterizedTest
    @CsvSource({
        "3, 1, form=lennard-jones",
        "3, 3, form=buffered-14-7 radius_rule=cubic-mean epsilon_rule=hhg cutoff=12 taper=10.8",
        "3, 2, radius_rule=geometric epsilon_rule=arithmetic taper=9",
        "3, 1, form=buffered-14-7 epsilon_rule=harmonic lambda=0.6",
        "2, 2, form=buffered-14-7 epsilon_rule=w-h lambda=0.3 coupling=annihilate",
        "3, 4, lambda=0.4 cutoff=5 taper=3",
        "0, 1, lambda=0 coupling=annihilate cutoff=Infinity taper=Infinity",
        "0, 3, form=buffered-14-7 cutoff=Infinity taper=Infinity"
    })
    void everyFormAndRuleInEveryPrecision(int periods, int ranks, String settings) {
        Chains chains = Chains.of(periods, 2, 4, 5);
        Model model = new Model(settings);
        DoubleLoop loop = new DoubleLoop(chains, model);
        ForceField field = model.field(chains);
        List<Chains> frame = List.of(chains);
        loop.check(Outcome.of(() -> Outcome.solver(1e-5), field, ranks, frame).get(0), 1e-5, 5e-5);
        loop.check(Outcome.of(() -> Outcome.solver(1e-8), field, ranks, frame).get(0), 1e-11, 1e-8);
        loop.check(Outcome.of(Outcome.solver(1e-5).portable(true), field, chains), 1e-11, 1e-8);
    }

    @Test
    void eachAtomMayHaveParametersOfItsOwn() {
        Chains chains = Chains.of(3, 3, 8, 8);
        Model model = new Model("cutoff=6 taper=5", 1e-5);
        new DoubleLoop(chains, model).check(Outcome.of(Outcome.solver(1e-8), model.field(chains), chains), 1e-11, 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tail=exact lambda=0.5", "form=buffered-14-7 tail=openmm-amoeba"})
    void forcesAndVirialAreTheDerivativesOfTheEnergy(String settings) {
        Chains chains = Chains.of(3, 2, 2, 3);
        double[] direction = new Random(3).doubles(3L * chains.atoms(), -1, 1).toArray();
        double h = 1e-6;
        List<Chains> frames = List.of(
                chains,
                chains.moved(direction, h),
                chains.moved(direction, -h),
                chains.strained(1, 1, h),
                chains.strained(1, 1, -h),
                chains.strained(0, 2, h),
                chains.strained(0, 2, -h));
        List<Outcome> at = Outcome.of(() -> Outcome.solver(1e-8), new Model(settings).field(chains), 2, frames);
        double work = IntStream.range(0, direction.length)
                .mapToDouble(i -> direction[i] * at.get(0).forces()[i])
                .sum();
        double[] derivatives = {-work, at.get(0).virial()[4], at.get(0).virial()[2]};
        for (int k = 0; k < 3; k++) {
            assertThat((at.get(2 * k + 1).energy() - at.get(2 * k + 2).energy()) / (2 * h))
                    .isCloseTo(derivatives[k], within(1e-7 * Math.abs(derivatives[1])));
        }
    }

    @Test
    void noBitDependsOnTheThreads() {
        Chains chains = Chains.of(3, 4, 10, 11);
        double[] velocities =
                new Random(4).doubles(3L * chains.atoms(), -0.2, 0.2).toArray();
        List<Chains> frames = List.of(chains, chains.moved(velocities, 1), chains.moved(velocities, 2));
        ForceField field = new Model("form=buffered-14-7 tail=tinker").field(chains);
        assertThat(Outcome.of(() -> Outcome.solver(1e-4).threads(3), field, 1, frames))
                .usingRecursiveComparison()
                .isEqualTo(Outcome.of(() -> Outcome.solver(1e-4).threads(1), field, 1, frames));
    }

    /** Single precision would lose the distance of such a pair, or overflow. The frame after it is ordinary again. */
    @ParameterizedTest
    @CsvSource({"lennard-jones, 0.05", "lennard-jones, 0.001", "buffered-14-7, 0.001"})
    void aClashKeepsTheTolerance(String form, double distance) {
        Chains apart = Chains.of(3, 2, 3, 3);
        Chains clash = withAtomsAt(apart, distance);
        Model model = new Model("form=" + form);
        List<Outcome> outcomes =
                Outcome.of(() -> Outcome.solver(1e-5), model.field(apart), 2, List.of(apart, clash, apart));
        assertThat(outcomes.get(1).energy()).isCloseTo(new DoubleLoop(clash, model).energy(), withinPercentage(1e-3));
        new DoubleLoop(apart, model).check(outcomes.get(2), 1e-5, 5e-4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"form=buffered-14-7", "lambda=0.9", "lambda=0", "form=buffered-14-7 lambda=0.5"})
    void atomsAtOnePlaceHaveAFiniteEnergyIfTheFormulaHas(String settings) {
        Chains chains = withAtomsAt(Chains.of(0, 2, 2, 2), 0);
        Model model = new Model(settings);
        Outcome outcome = Outcome.of(Outcome.solver(1e-5), model.field(chains), chains);
        assertThat(outcome.energy()).isCloseTo(new DoubleLoop(chains, model).energy(), withinPercentage(1e-3));
        assertThat(Double.isFinite(IntStream.range(0, 3)
                        .mapToDouble(i -> outcome.forces()[i])
                        .sum()))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void lennardJonesAtomsAtOnePlaceAreNamed(int ranks) {
        Chains chains = withAtomsAt(Chains.of(0, 2, 2, 2), 0);
        ForceField field = new Model("form=lennard-jones").field(chains);
        assertThatThrownBy(() -> Outcome.of(() -> Outcome.solver(1e-5), field, ranks, List.of(chains)))
                .hasMessageContainingAll(
                        "index 13 coincides with", "index 0, so their van_der_waals energy is infinite");
    }

    /** Puts atom 13 at a distance from atom 0. */
    private static Chains withAtomsAt(Chains chains, double distance) {
        double[] positions = chains.positions().clone();
        System.arraycopy(positions, 0, positions, 3 * 13, 3);
        positions[3 * 13 + 2] += distance;
        return new Chains(chains.vectors(), positions);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            form=buckingham  | van_der_waals.form must be one of lennard-jones, buffered-14-7, not 'buckingham'
            lambda=1.5       | van_der_waals.lambda must be from 0 to 1, not '1.5'
            cutoff=0         | van_der_waals.cutoff must be a positive distance in Å, not '0'
            radius_rule=mmff | van_der_waals.radius_rule must be one of arithmetic, geometric, cubic-mean, not 'mmff'
            """)
    void aWrongSettingIsNamed(String setting, String message) {
        assertThatThrownBy(() -> new Model(setting).field(Chains.of(0, 2, 1, 1)))
                .hasMessage(message);
    }

    @Test
    void aMissingParameterNamesTheAtomAndItsType() {
        Chains chains = Chains.of(0, 1, 1, 1);
        ForceField field = chains.forceField()
                .term(VanDerWaals.NAME)
                .parameter("van_der_waals.radius", chains.repeated(1.5))
                .parameter("van_der_waals.epsilon", 0.1, 0.1, 0.1, 0.1, Double.NaN, 0.1)
                .parameter("van_der_waals.type", chains.repeated(7, 8, 9))
                .build();
        assertThatThrownBy(() -> Outcome.of(() -> Outcome.solver(1e-5), field, 2, List.of(chains)))
                .hasMessageContaining("index 4 (type 8) has no van der Waals epsilon");
    }
}
