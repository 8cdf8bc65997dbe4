package org.ankh.near;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.ankh.comm.Workers;
import org.ankh.domain.Grid;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.near.Sample.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class NearFieldTest {
    private static final Workers SERIAL = new Workers(1);

    static List<Arguments> cases() {
        List<Arguments> cases = new ArrayList<>();
        for (Moments kind : Moments.values()) {
            for (Output output : Output.values()) {
                if (kind != Moments.DIPOLE_PAIR || output == Output.FIELDS) {
                    cases.add(Arguments.of(kind, output));
                }
            }
        }
        return cases;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyKernelMatchesTheBruteForceSum(Moments kind, Output output) {
        Sample sample = Sample.dense(new Grid(3, 2, 5, true), 1, kind, 0, 9);
        Outcome expected = BruteForce.sum(sample, output);
        for (boolean vector : new boolean[] {false, true}) {
            assertClose(sample.sum(new NearField(SERIAL, vector, false, 0), output), expected, output, 1e-12);
            assertClose(sample.sum(new NearField(SERIAL, vector, true, 0), output), expected, output, 2e-5);
        }
    }

    /** Errors are relative to the largest value of their kind. */
    private static void assertClose(Outcome actual, Outcome expected, Output output, double tolerance) {
        assertThat(actual.pairs()).isEqualTo(expected.pairs());
        double energy = expected.tally().energy();
        assertThat(actual.tally().energy()).isCloseTo(energy, within(tolerance * (1 + Math.abs(energy))));
        for (int c = 0; c < expected.results().columns(); c++) {
            assertClose(actual.results().column(c), expected.results().column(c), tolerance);
        }
        if (output == Output.FORCES) {
            assertClose(virial(actual), virial(expected), tolerance);
        }
    }

    private static void assertClose(double[] actual, double[] expected, double tolerance) {
        double largest = java.util.Arrays.stream(expected).map(Math::abs).max().orElse(0);
        assertThat(actual).containsExactly(expected, within(tolerance * largest));
    }

    private static double[] virial(Outcome outcome) {
        return java.util.Arrays.copyOfRange(outcome.tally().values(), 2, 11);
    }
}
