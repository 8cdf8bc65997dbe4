package org.ankh.near;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.ankh.fft.PairLaw;
import org.ankh.model.Output;
import org.ankh.near.Sample.Outcome;
import org.ankh.parallel.Workers;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Rounding must leave nine tenths of the default error bounds to the far field. */
class SinglePrecisionTest {
    private static final double COULOMB = 332.0637133;

    private static final double TOLERANCE = 1e-5;
    private static final double FORCE_TOLERANCE = 5e-4;
    private static final double SHARE = 0.1;

    /** Each with the size of its physical energy, in kcal/mol for each atom. The force bound is at its floor. */
    static List<Arguments> samples() {
        return List.of(
                Arguments.of(Named.of("liquid water", Condensed.water(6, 2, false, 1)), 3),
                Arguments.of(Named.of("a molecular crystal", Condensed.water(6, 2, true, 2)), 3),
                Arguments.of(Named.of("rock salt", Condensed.salt(8, 2, 3)), 103));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void takesLittleOfTheDefaultBounds(Sample sample, double energy) {
        assertThat(Math.abs(energyError(sample, Output.ENERGY))).isLessThan(SHARE * TOLERANCE * energy);
        assertThat(Math.abs(energyError(sample, Output.FORCES))).isLessThan(SHARE * TOLERANCE * energy);
        assertThat(forceError(sample)).isLessThan(SHARE * FORCE_TOLERANCE);
    }

    static double energyError(Sample sample, Output output) {
        double error = sum(sample, true, output).tally().energy()
                - sum(sample, false, output).tally().energy();
        return COULOMB * error / sample.offsets().rows();
    }

    static double forceError(Sample sample) {
        Outcome single = sum(sample, true, Output.FORCES);
        Outcome exact = sum(sample, false, Output.FORCES);
        double squares = 0;
        for (int axis = 0; axis < 3; axis++) {
            for (int row = 0; row < sample.offsets().rows(); row++) {
                double error =
                        single.results().column(axis)[row] - exact.results().column(axis)[row];
                squares += error * error;
            }
        }
        return COULOMB * Math.sqrt(squares / sample.offsets().rows());
    }

    private static Outcome sum(Sample sample, boolean single, Output output) {
        return sample.sum(new NearField(new Workers(1), single, single, PairLaw.COULOMB), output);
    }
}
