package org.ankh.ewald;

import java.util.Arrays;
import java.util.List;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/**
 * The reciprocal-space potential φ(r) = Re Σ G(k) exp(ik·r), and its derivatives at the sites. {@link ReciprocalSpace}
 * evaluates it for fields and forces. Here u, v and w are a site's fractional coordinates, and h, k and l are the
 * indices of a mode.
 */
final class FourierSeries {
    /** Indexes the derivatives by the angles 2πu, 2πv and 2πw: each differentiation adds its angle's stride. */
    private static final int[] STRIDES = {16, 4, 1};

    private static final int DERIVATIVES = 64;

    private final GatheredSites sites;
    private final List<ModePlane> planes;
    private final int terms;
    private final double[][][] tables;

    /**
     * The series with these amplitudes G, each as a real and an imaginary part. It gives derivatives up to the order
     * {@code depth}, at most 3.
     */
    FourierSeries(GatheredSites sites, List<ModePlane> planes, double[] amplitudes, int depth) {
        this.sites = sites;
        this.planes = planes;
        terms = depth + 1;
        tables = planes.stream().map(plane -> table(plane, amplitudes)).toArray(double[][][]::new);
    }

    /** The weight of each harmonic in Σ lⁿ G exp(2πi l w), for each row and power n. */
    private double[][] table(ModePlane plane, double[] amplitudes) {
        double[][] table = new double[plane.harmonicCount()][plane.width(terms)];
        for (int row = 0; row < plane.rows(); row++) {
            for (int l = -plane.lastL(); l <= plane.lastL(); l++) {
                double[] cos = table[2 * Math.abs(l)];
                double[] sin = table[2 * Math.abs(l) + 1];
                int first = 2 * terms * row;
                double re = amplitudes[2 * plane.mode(row, l)];
                double im = amplitudes[2 * plane.mode(row, l) + 1];
                for (int at = first; at < first + 2 * terms; at += 2) {
                    cos[at] += re;
                    cos[at + 1] += im;
                    sin[at] -= Integer.signum(l) * im;
                    sin[at + 1] += Integer.signum(l) * re;
                    re *= l;
                    im *= l;
                }
            }
        }
        return table;
    }

    /** The responses of the sites from {@code first} on, as {@link MomentSet} lays them out. */
    double[][] responses(MomentSet set, int first, int count) {
        double[][] angular = new double[count][DERIVATIVES];

        for (int p = 0; p < tables.length; p++) {
            ModePlane plane = planes.get(p);
            double[] harmonics = new double[plane.harmonicCount()];
            double[] phases = new double[2 * plane.rows()];
            double[] rowSums = new double[plane.width(terms)];
            for (int i = 0; i < count; i++) {
                plane.harmonics(sites, first + i, harmonics, 0);
                Arrays.fill(rowSums, 0);
                WeightedRows.add(rowSums, tables[p], harmonics.length, harmonics, 0, 1);
                plane.rowPhases(sites, first + i, phases);
                for (int byW = 0; byW < terms; byW++) {
                    addRows(plane, rowSums, phases, byW, angular[i]);
                }
            }
        }
        double[][] responses = new double[count][];
        Arrays.setAll(responses, i -> response(set, first + i, angular[i]));
        return responses;
    }

    /** Each derivative by an angle brings down i times the mode's index along it. */
    private void addRows(ModePlane plane, double[] rowSums, double[] phases, int byW, double[] angular) {
        for (int byV = 0; byV + byW < terms; byV++) {
            double re = 0;
            double im = 0;
            double k = plane.firstK();
            for (int row = 0; row < plane.rows(); row++) {
                int at = 2 * (terms * row + byW);
                double power = (byV % 2 == 0 ? 1 : k) * (byV < 2 ? 1 : k * k);
                re += power * (rowSums[at] * phases[2 * row] - rowSums[at + 1] * phases[2 * row + 1]);
                im += power * (rowSums[at] * phases[2 * row + 1] + rowSums[at + 1] * phases[2 * row]);
                k++;
            }
            double power = 1;
            for (int order = byV + byW; order < terms; order++) {
                double realPart = (order % 2 == 0 ? re : -im) * (order < 2 ? 1 : -1);
                angular[(order - byV - byW) * STRIDES[0] + byV * STRIDES[1] + byW] += power * realPart;
                power *= plane.h();
            }
        }
    }

    private double[] response(MomentSet set, int site, double[] angular) {
        double[] response = new double[MomentSet.RESPONSE];
        response[0] = angular[0];
        for (int a = 0; a < 3; a++) {
            double slope = cartesian(angular, 0, 1, a);
            response[Moments.DIPOLE + a] = slope;
            response[MomentSet.GRADIENT + a] = set.charge(site) * slope;
            for (int b = 0; b < 3; b++) {
                double curvature = cartesian(angular, 0, 2, a + 3 * b);
                response[Moments.QUADRUPOLE + Moments.symmetric(a, b)] = curvature;
                response[MomentSet.GRADIENT + a] += set.dipole(site, b) * curvature;
                for (int c = 0; terms > 3 && c < 3; c++) {
                    response[MomentSet.GRADIENT + a] +=
                            set.quadrupole(site, b, c) * cartesian(angular, 0, 3, a + 3 * b + 9 * c);
                }
            }
        }
        return response;
    }

    /**
     * The chain rule from angles to Cartesian axes. It differentiates entry {@code at} another {@code order} times,
     * along the axes that are the base-3 digits of {@code axes}.
     */
    private double cartesian(double[] angular, int at, int order, int axes) {
        if (order == 0) {
            return angular[at];
        }
        Lattice lattice = sites.cell().lattice();
        double sum = 0;
        for (int index = 0; index < 3; index++) {
            sum += lattice.dual(index, axes % 3) * cartesian(angular, at + STRIDES[index], order - 1, axes / 3);
        }
        return 2 * Math.PI * sum;
    }
}
