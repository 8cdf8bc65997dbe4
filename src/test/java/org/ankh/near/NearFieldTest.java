package org.ankh.near;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.domain.Grid;
import org.ankh.domain.Morton;
import org.ankh.fft.PairLaw;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.near.Sample.Outcome;
import org.ankh.parallel.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NearFieldTest {
    private static final Workers SERIAL = new Workers(1);

    static List<Arguments> cases() {
        List<Arguments> cases = new ArrayList<>();
        for (Moments kind : Moments.values()) {
            for (Output output : Output.values()) {
                if (kind.dipoleSets() == 0 || output == Output.FIELDS) {
                    cases.add(Arguments.of(kind, output));
                }
            }
        }
        return cases;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyKernelMatchesTheBruteForceSum(Moments kind, Output output) {
        Sample sample = Sample.dense(new Grid(3, 2, 3, true), 1, kind, 0, 9);
        Outcome expected = BruteForce.sum(sample, output);
        for (boolean vector : new boolean[] {false, true}) {
            assertClose(
                    sample.sum(new NearField(SERIAL, vector, false, PairLaw.COULOMB), output), expected, output, 1e-12);
            assertClose(
                    sample.sum(new NearField(SERIAL, vector, true, PairLaw.COULOMB), output), expected, output, 2e-5);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 1, true, 1, 1, 1",
        "1, 1, 1, true, 3, 5, 5",
        "1, 1, 1, false, 1, 1, 1",
        "1, 1, 1, false, 1, 530, 530",
        "2, 1, 1, true, 1, 60, 75",
        "1, 2, 3, true, 2, 1, 4",
        "5, 6, 7, false, 2, 0, 2",
        "9, 10, 7, true, 1, 0, 2",
        "1, 1, 70, true, 1, 0, 3"
    })
    void coversEveryPairAndImageOnce(int nx, int ny, int nz, boolean periodic, int reach, int fewest, int most) {
        assertMatchesBruteForce(Sample.dense(new Grid(nx, ny, nz, periodic), reach, Moments.DIPOLES, fewest, most));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sumsAHugeSparseGrid(boolean periodic) {
        int side = 1 << Morton.BITS;
        int last = side - 1;
        long[] keys = {
            Morton.key(0, 0, 0),
            Morton.key(last, last, last),
            Morton.key(last, 0, 1),
            Morton.key(side / 2, side / 2, side / 2),
            Morton.key(side / 2 - 1, side / 2, side / 2 - 1),
            Morton.key(777, 12_345, 99)
        };
        assertMatchesBruteForce(Sample.of(new Grid(side, side, side, periodic), 1, keys, Moments.DIPOLES, 1, 9));
    }

    private static void assertMatchesBruteForce(Sample sample) {
        Outcome actual = sample.sum(new NearField(SERIAL, true, false, PairLaw.COULOMB), Output.FORCES);
        assertClose(actual, BruteForce.sum(sample, Output.FORCES), Output.FORCES, 1e-11);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void vectorMatchesPortableForEveryLengthOfRun(Moments kind, Output output) {
        NearField portable = new NearField(SERIAL, false, false, PairLaw.COULOMB);
        NearField vector = new NearField(SERIAL, true, false, PairLaw.COULOMB);
        NearField single = new NearField(SERIAL, true, true, PairLaw.COULOMB);
        for (int sites = 35; sites > 0; sites--) {
            Sample sample = Sample.dense(new Grid(1, 1, 1, false), 1, kind, sites, sites);
            Outcome expected = sample.sum(portable, output);
            assertClose(sample.sum(vector, output), expected, output, 1e-12);
            assertClose(sample.sum(single, output), expected, output, 2e-5);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7})
    void threadsChangeNoBit(int threads) {
        Sample sample = Sample.dense(new Grid(13, 9, 10, true), 1, Moments.CHARGES, 0, 5);
        Outcome expected = sample.sum(new NearField(SERIAL, true, true, PairLaw.COULOMB), Output.FORCES);
        try (Workers workers = new Workers(threads)) {
            NearField near = new NearField(workers, true, true, PairLaw.COULOMB);
            for (int repeat = 0; repeat < 3; repeat++) {
                Outcome actual = sample.sum(near, Output.FORCES);
                assertClose(actual, expected, Output.FORCES, 0);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 100})
    void singlePrecisionEnergyIsIndependentOfThePartition(int share) {
        Sample sample = Sample.dense(new Grid(6, 5, 9, true), 1, Moments.QUADRUPOLES, 0, 5);
        NearField near = new NearField(SERIAL, true, true, PairLaw.COULOMB);
        Outcome whole = sample.sum(near, Output.ENERGY);
        Tally tally = new Tally();
        long pairs = 0;
        for (int first = 0; first < sample.leaves().size(); first += share) {
            Outcome part = sample.owning(first, Math.min(share, sample.leaves().size() - first))
                    .sum(near, Output.ENERGY);
            tally.add(part.tally());
            pairs += part.pairs();
        }
        assertThat(pairs).isEqualTo(whole.pairs());
        double energy = whole.tally().energy();
        assertThat(tally.energy()).isCloseTo(energy, within(Math.ulp(energy)));
    }

    @Test
    void addsToWhatTheResultsHold() {
        Sample s = Sample.dense(new Grid(2, 2, 2, true), 1, Moments.CHARGES, 3, 5);
        NearField near = new NearField(SERIAL, true, false, PairLaw.COULOMB);
        Outcome once = s.sum(near, Output.FORCES);
        Outcome twice = s.sum(near, Output.FORCES);
        near.sum(
                s.leaves(),
                s.edges(),
                s.offsets(),
                s.kind(),
                s.moments(),
                Output.FORCES,
                twice.results(),
                twice.tally());
        assertThat(twice.tally().energy()).isCloseTo(2 * once.tally().energy(), within(1e-13));
        assertThat(twice.results().column(1)[4]).isCloseTo(2 * once.results().column(1)[4], within(1e-13));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void coincidentSitesGiveNoFiniteResultAndSpoilNoLaterPass(Moments kind, Output output) {
        Sample sound = Sample.dense(new Grid(1, 1, 2, true), 1, kind, 4, 6);
        Sample broken = Sample.dense(new Grid(1, 1, 2, true), 1, kind, 4, 6);
        for (int axis = 0; axis < 3; axis++) {
            broken.offsets().column(axis)[1] = broken.offsets().column(axis)[3];
        }
        NearField near = new NearField(SERIAL, true, true, PairLaw.COULOMB);
        Outcome expected = sound.sum(near, output);
        Outcome outcome = broken.sum(near, output);
        double value = output == Output.ENERGY
                ? outcome.tally().energy()
                : outcome.results().column(0)[1];
        assertThat(Double.isFinite(value)).isFalse();
        assertClose(sound.sum(near, output), expected, output, 0);
    }

    @Test
    void sitesWithoutMomentsFeelAFieldAndExertNone() {
        Sample sample = Sample.dense(new Grid(1, 1, 1, false), 1, Moments.QUADRUPOLES, 2, 2);
        for (int c = 0; c < sample.kind().columns(); c++) {
            sample.moments().column(c)[0] = 0;
        }
        Outcome outcome = sample.sum(new NearField(SERIAL, true, true, PairLaw.COULOMB), Output.FIELDS);
        assertThat(outcome.tally().energy()).isZero();
        assertThat(outcome.results().column(0)[0]).isFinite().isNotZero();
        assertThat(outcome.results().column(0)[1]).isZero();
    }

    @Test
    void aFailedPassReleasesEveryWorker() {
        Sample s = Sample.dense(new Grid(16, 16, 16, true), 1, Moments.CHARGES, 0, 1);
        try (Workers workers = new Workers(3)) {
            NearField near = new NearField(workers, false, false, PairLaw.COULOMB);
            Outcome expected = s.sum(near, Output.FORCES);
            Table tooShort = new Table(3, 1);
            assertThatThrownBy(() -> near.sum(
                            s.leaves(),
                            s.edges(),
                            s.offsets(),
                            s.kind(),
                            s.moments(),
                            Output.FORCES,
                            tooShort,
                            new Tally()))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            assertClose(s.sum(near, Output.FORCES), expected, Output.FORCES, 0);
        }
    }

    @Test
    void refusesCasesThatHaveNoKernel() {
        Grid grid = new Grid(1, 1, 1, true);
        Sample dipoles = Sample.dense(grid, 1, Moments.DIPOLE_PAIR, 2, 2);
        assertThatThrownBy(() -> dipoles.sum(new NearField(SERIAL, false, false, PairLaw.COULOMB), Output.ENERGY))
                .hasMessageContaining("only fields");
        Sample charges = Sample.dense(grid, 1, Moments.CHARGES, 2, 2);
        assertThatThrownBy(() -> charges.sum(new NearField(SERIAL, false, false, new PairLaw(0.1, 0)), Output.FORCES))
                .hasMessageContaining("only the energy");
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
        double largest = Arrays.stream(expected).map(Math::abs).max().orElse(0);
        assertThat(largest).isFinite();
        assertThat(actual).containsExactly(expected, within(tolerance * (0.01 + largest)));
    }

    private static double[] virial(Outcome outcome) {
        return Arrays.copyOfRange(outcome.tally().values(), 2, 11);
    }
}
