package org.ankh.forcefield.vanderwaals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.forcefield.pairterm.Chains;
import org.ankh.forcefield.pairterm.Outcome;
import org.ankh.model.Lattice;
import org.ankh.solver.Atoms;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tail corrections against their integrals. The readers' tests hold them to Tinker's and OpenMM's own numbers. */
class TailTest {
    private static final Chains CHAINS = Chains.of(3, 2, 1, 2);
    private static final double VOLUME = new Lattice(CHAINS.vectors()).volume();

    private static Outcome evaluate(ForceField field) {
        return Outcome.of(Outcome.solver(1e-8).portable(true), field, CHAINS);
    }

    private static ForceField argon(String tail) {
        return CHAINS.forceField()
                .term(VanDerWaals.NAME)
                .parameter("van_der_waals.radius", CHAINS.repeated(1.7 * Math.pow(2, 1 / 6.0)))
                .parameter("van_der_waals.epsilon", CHAINS.repeated(0.238))
                .setting("van_der_waals.cutoff", "8.5")
                .setting("van_der_waals.tail", tail)
                .build();
    }

    /**
     * OpenMM's mean over N (N + 1) / 2 pairs changes nothing for one kind of atom. Midpoint sums err by their steps.
     */
    @ParameterizedTest
    @CsvSource({"exact, 1e-7", "openmm-nonbonded, 1e-7", "openmm-amoeba, 0.02", "tinker, 0.3"})
    void argonHasTheTextbookCorrection(String tail, double percent) {
        double ratio = Math.pow(3.4 / 8.5, 3);
        double density = CHAINS.atoms() / VOLUME;
        double known = 8
                * Math.PI
                / 3
                * CHAINS.atoms()
                * density
                * 0.238
                * Math.pow(3.4, 3)
                * (Math.pow(ratio, 3) / 3 - ratio);
        assertThat(evaluate(argon(tail)).energy() - evaluate(argon("none")).energy())
                .isCloseTo(known, withinPercentage(percent));
    }

    /** Tinker's virial is that of the missing forces, so it has the textbook's 2/3 and 2 on the two powers. */
    @Test
    void tinkersVirialIsThatOfTheMissingForces() {
        double ratio = Math.pow(3.4 / 8.5, 3);
        double factor = 16 * Math.PI / 3 * Math.pow(CHAINS.atoms(), 2) / VOLUME * 0.238 * Math.pow(3.4, 3);
        assertThat(evaluate(argon("tinker")).virial()[8]
                        - evaluate(argon("none")).virial()[8])
                .isCloseTo(factor * (ratio - 2 * Math.pow(ratio, 3) / 3), withinPercentage(0.3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lambda=0.5", "form=buffered-14-7 lambda=0.8 coupling=annihilate"})
    void theExactTailIsWhatTheTaperAndTheCutoffLeaveOut(String settings) {
        Model model = new Model(settings);
        double sum = 0;
        // The trapezoidal rule in log r, on an integrand that vanishes at both ends with its derivatives.
        double step = 0.005;
        for (int k = 1; k < 1200; k++) {
            double r = 8.1 * Math.exp(k * step);
            for (int pair = 0; pair < CHAINS.atoms() * CHAINS.atoms(); pair++) {
                int i = pair / CHAINS.atoms();
                int j = pair % CHAINS.atoms();
                sum += r * r * r * step * (model.unswitched(i, j, false, r) - model.energy(i, j, false, r < 9, r));
            }
        }
        double with =
                evaluate(new Model(settings + " tail=exact").field(CHAINS)).energy();
        assertThat(with - evaluate(model.field(CHAINS)).energy())
                .isCloseTo(2 * Math.PI * sum / VOLUME, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tail=tinker lambda=0.5", "tail=openmm-nonbonded"})
    void theSharesOfAtomsAndGroupsIncludeTheTail(String settings) {
        Atoms atoms = Atoms.of(CHAINS.positions());
        ForceField field = new Model(settings).field(CHAINS);
        try (ForceFieldSolver solver = Outcome.solver(1e-8).portable(true).planEnergy(field, CHAINS.box(), atoms)) {
            double total =
                    solver.energy(CHAINS.box(), atoms, new ForceFieldResult()).energy();
            double[] byAtom = solver.analysis().atomEnergies(VanDerWaals.NAME);
            assertThat(Arrays.stream(byAtom).sum()).isCloseTo(total, within(1e-10));
            int[] groups =
                    IntStream.range(0, byAtom.length).map(i -> i < 5 ? 0 : 1).toArray();
            double[][] matrix = solver.analysis().groupEnergies(VanDerWaals.NAME, groups, 2);
            assertThat(matrix[0][0] + matrix[0][1] + matrix[1][1]).isCloseTo(total, within(1e-10));
            assertThat(matrix[0][0] + matrix[1][0] / 2)
                    .isCloseTo(Arrays.stream(byAtom, 0, 5).sum(), within(1e-10));
        }
    }

    @Test
    void anOpenSystemHasNoTailAndASlabIsRefused() {
        Chains open = Chains.of(0, 2, 1, 2);
        assertThat(Outcome.of(Outcome.solver(1e-5), argon("exact"), open).energy())
                .isEqualTo(Outcome.of(Outcome.solver(1e-5), argon("none"), open).energy());
        assertThatThrownBy(() -> Outcome.of(Outcome.solver(1e-5), argon("exact"), Chains.of(2, 2, 1, 2)))
                .hasMessageContaining("needs a volume that a slab does not have");
    }
}
