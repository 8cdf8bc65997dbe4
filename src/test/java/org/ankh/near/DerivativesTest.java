package org.ankh.near;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.ankh.domain.Grid;
import org.ankh.fft.PairLaw;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.near.Sample.Outcome;
import org.ankh.parallel.Workers;
import org.apache.commons.numbers.gamma.Erfc;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The kernels against finite differences. */
class DerivativesTest {
    private static final double STEP = 1e-5;
    private static final double TOLERANCE = 1e-7;
    private static final int SITE = 2;

    private final NearField near = new NearField(new Workers(1), false, false, PairLaw.COULOMB);

    @ParameterizedTest
    @EnumSource(names = {"CHARGES", "DIPOLES", "QUADRUPOLES"})
    void gradientIsTheSlopeOfTheEnergy(Moments kind) {
        Outcome outcome = sample(kind).sum(near, Output.FORCES);
        for (int axis = 0; axis < 3; axis++) {
            int a = axis;
            assertSlope(outcome.results().column(a)[SITE], step -> {
                Sample moved = sample(kind);
                moved.offsets().column(a)[SITE] += step;
                return moved;
            });
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DIPOLES", "QUADRUPOLES"})
    void torqueIsMinusTheSlopeUnderRotation(Moments kind) {
        Outcome outcome = sample(kind).sum(near, Output.FORCES);
        for (int axis = 0; axis < 3; axis++) {
            int a = axis;
            assertSlope(-outcome.results().column(3 + a)[SITE], angle -> turned(sample(kind), a, angle));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CHARGES", "DIPOLES", "QUADRUPOLES"})
    void virialIsTheSlopeUnderStrain(Moments kind) {
        Outcome outcome = sample(kind).sum(near, Output.FORCES);
        for (int component = 0; component < 9; component++) {
            int a = component / 3;
            int b = component % 3;
            assertSlope(outcome.tally().virial(a, b), strain -> strained(sample(kind), a, b, strain));
        }
    }

    /** Each multipole is replaced by the cluster of point charges that its central differences make. */
    @ParameterizedTest
    @CsvSource({"QUADRUPOLES, 0", "QUADRUPOLES, 0.01", "QUADRUPOLES, 0.45", "DIPOLES, 0.3", "CHARGES, 0.3"})
    void energyIsThatOfClustersOfCharges(Moments kind, double xi) {
        Sample pair = Sample.dense(new Grid(1, 1, 1, false), 1, kind, 2, 2);
        DoubleUnaryOperator clusters = size -> {
            double energy = 0;
            for (double[] i : cluster(pair, 0, size)) {
                for (double[] j : cluster(pair, 1, size)) {
                    double r = Math.hypot(Math.hypot(i[0] - j[0], i[1] - j[1]), i[2] - j[2]);
                    energy += i[3] * j[3] * Erfc.value(xi * r) / r;
                }
            }
            return energy;
        };
        double extrapolated = (4 * clusters.applyAsDouble(0.02) - clusters.applyAsDouble(0.04)) / 3;
        NearField screened = new NearField(new Workers(1), false, false, new PairLaw(xi, 0));
        assertThat(pair.sum(screened, Output.ENERGY).tally().energy()).isCloseTo(extrapolated, within(1e-6));
    }

    /** Rows of x, y, z and charge, on a mesh of 3 × 3 × 3 points. */
    private static double[][] cluster(Sample sample, int site, double size) {
        double[][] stencils = {{0, 1, 0}, {-0.5 / size, 0, 0.5 / size}, {1, -2, 1}};
        double[][] points = new double[27][4];
        for (int p = 0; p < points.length; p++) {
            int[] at = {p % 3, p / 3 % 3, p / 9};
            for (int axis = 0; axis < 3; axis++) {
                points[p][axis] = sample.offsets().column(axis)[site] + (at[axis] - 1) * size;
            }
            for (int c = 0; c < sample.kind().columns(); c++) {
                double weight = sample.moments().column(c)[site] * (c >= 7 ? 2 : c >= 4 ? 1 / (size * size) : 1);
                for (int axis = 0; axis < 3; axis++) {
                    weight *= stencils[BruteForce.POWERS[c][axis]][at[axis]];
                }
                points[p][3] += weight;
            }
        }
        return points;
    }

    private static Sample sample(Moments kind) {
        return Sample.dense(new Grid(1, 2, 3, true), 1, kind, 2, 4);
    }

    private void assertSlope(double expected, DoubleFunction<Sample> changed) {
        double above = changed.apply(STEP).sum(near, Output.ENERGY).tally().energy();
        double below = changed.apply(-STEP).sum(near, Output.ENERGY).tally().energy();
        assertThat((above - below) / (2 * STEP)).isCloseTo(expected, within(TOLERANCE));
    }

    private static Sample strained(Sample sample, int a, int b, double strain) {
        for (int row = 0; row < sample.offsets().rows(); row++) {
            sample.offsets().column(a)[row] += strain * sample.offsets().column(b)[row];
        }
        double[] edges = new double[9];
        for (int i = 0; i < 9; i++) {
            edges[i] = sample.edges().vector(i / 3, i % 3)
                    + (i % 3 == a ? strain * sample.edges().vector(i / 3, b) : 0);
        }
        return sample.with(new Lattice(edges));
    }

    /** To first order in the angle, which is all that a central difference needs. */
    private static Sample turned(Sample sample, int axis, double angle) {
        double[][] spin = new double[3][3];
        spin[(axis + 2) % 3][(axis + 1) % 3] = angle;
        spin[(axis + 1) % 3][(axis + 2) % 3] = -angle;
        Table old = sample(sample.kind()).moments();
        for (int a = 0; a < 3; a++) {
            for (int k = 0; k < 3; k++) {
                sample.moments().column(Moments.DIPOLE + a)[SITE] += spin[a][k] * old.column(Moments.DIPOLE + k)[SITE];
                for (int b = a; b < 3 && sample.kind() == Moments.QUADRUPOLES; b++) {
                    quadrupole(sample.moments(), a, b)[SITE] +=
                            spin[a][k] * quadrupole(old, k, b)[SITE] + spin[b][k] * quadrupole(old, a, k)[SITE];
                }
            }
        }
        return sample;
    }

    private static double[] quadrupole(Table moments, int a, int b) {
        return moments.column(Moments.QUADRUPOLE + Moments.symmetric(a, b));
    }
}
