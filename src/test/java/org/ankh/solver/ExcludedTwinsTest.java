package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.ankh.parallel.LocalCommunicator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two atoms at one place act as one if they do not interact, and are refused if they do. */
class ExcludedTwinsTest {
    private static final Box BOX = Box.of(9, 0, 0, 1, 10, 0, 0, 2, 11);
    private static final double[] POSITIONS = {1, 1, 1, 3.5, 2, 1, 2, 4, 3, 1, 1, 1};

    /** The fourth atom takes part of the first one's charge. Only the first is polarizable. */
    private static ForceField twins(double permanent, double field) {
        return ForceField.builder(4)
                .charges(new double[] {0.3, -0.6, -0.4, 0.7})
                .polarizabilities(new double[] {1, 0.8, 0.5, 0}, new double[4])
                .scaledPairs(
                        new long[] {0, 3},
                        new double[] {permanent},
                        new double[] {0},
                        new double[] {field},
                        new double[] {1})
                .build();
    }

    private static double energy(ForceField forceField, Method method, int size) {
        double[] positions = Arrays.copyOf(POSITIONS, 3 * (int) forceField.atoms());
        return LocalCommunicator.run(size, ranks -> {
                    Atoms atoms = Atoms.of(ranks.rank() == 0 ? positions : new double[0]);
                    try (ForceFieldSolver solver = Solver.builder()
                            .method(method)
                            .communicator(ranks)
                            .threads(1)
                            .plan(forceField, BOX, atoms)) {
                        return solver.forces(BOX, atoms, new ForceFieldResult()).energy();
                    }
                })
                .get(0);
    }

    @ParameterizedTest
    @CsvSource({"EWALD, 1", "EWALD, 3", "AUTO, 2"})
    void theyActAsOne(Method method, int size) {
        ForceField merged = ForceField.builder(3)
                .charges(new double[] {1, -0.6, -0.4})
                .polarizabilities(new double[] {1, 0.8, 0.5}, new double[3])
                .build();
        assertThat(energy(twins(0, 0), method, size)).isCloseTo(energy(merged, Method.EWALD, 1), within(2e-3));
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0", "0, 0.5"})
    void anyInteractionIsRefused(double permanent, double field) {
        assertThatThrownBy(() -> energy(twins(permanent, field), Method.AUTO, 2))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("coincide");
    }
}
