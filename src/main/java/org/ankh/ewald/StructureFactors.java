package org.ankh.ewald;

import java.util.Arrays;

/**
 * S(k) = Σ (q + iμ·k − k·Θk) exp(ik·r) for the modes of one plane. Along a row the bracket is a polynomial in l, whose
 * coefficients are summed over the sites one by one.
 */
final class StructureFactors {
    private final Sites sites;
    private final Multipoles set;
    private final Plane plane;
    private final int terms;
    private final double[] origin = new double[3];
    private final double[][] steps = new double[2][3];
    private final double[] phases;

    StructureFactors(Sites sites, Multipoles set, Plane plane) {
        this.sites = sites;
        this.set = set;
        this.plane = plane;
        terms = set.order() + 1;
        phases = new double[2 * plane.rows()];
        plane.wave(-plane.firstK(), 0, origin);
        for (int axis = 0; axis < 3; axis++) {
            steps[0][axis] = 2 * Math.PI * plane.lattice().dual(1, axis);
            steps[1][axis] = 2 * Math.PI * plane.lattice().dual(2, axis);
        }
    }

    /** Adds the real and the imaginary part of each of the plane's modes, in turn, to an array of all modes. */
    void addTo(double[] factors) {
        double[][] sums = sumOverSites();
        for (int row = 0; row < plane.rows(); row++) {
            for (int l = -plane.lastL(); l <= plane.lastL(); l++) {
                double[] cosine = sums[2 * Math.abs(l)];
                double[] sine = sums[2 * Math.abs(l) + 1];
                double power = 1;
                for (int at = 2 * terms * row; at < 2 * terms * (row + 1); at += 2) {
                    factors[2 * plane.mode(row, l)] += power * (cosine[at] - Integer.signum(l) * sine[at + 1]);
                    factors[2 * plane.mode(row, l) + 1] += power * (cosine[at + 1] + Integer.signum(l) * sine[at]);
                    power *= l;
                }
            }
        }
    }

    private double[][] sumOverSites() {
        double[] harmonics = new double[2 * plane.lastL() + 2];
        double[][] left = new double[harmonics.length][Plane.UNROLL];
        double[][] right = new double[Plane.UNROLL][2 * terms * plane.rows()];
        double[][] sums = new double[harmonics.length][right[0].length];
        for (int first = 0; first < sites.count(); first += Plane.UNROLL) {
            for (int j = 0; j < Plane.UNROLL; j++) {
                if (first + j < sites.count()) {
                    plane.harmonics(sites, first + j, harmonics);
                    coefficients(first + j, right[j]);
                } else {
                    Arrays.fill(harmonics, 0);
                }
                for (int i = 0; i < harmonics.length; i++) {
                    left[i][j] = harmonics[i];
                }
            }
            Plane.multiply(left, right, sums);
        }
        return sums;
    }

    /** For each row, the complex coefficients of 1, l and l², times the row's phase. */
    private void coefficients(int site, double[] into) {
        double[] alongK = steps[0];
        double[] alongL = steps[1];
        double constant = set.charge(site) - quadrupole(site, origin, origin);
        double thetaK = 2 * quadrupole(site, origin, alongK);
        double thetaL = 2 * quadrupole(site, origin, alongL);
        double thetaKk = quadrupole(site, alongK, alongK);
        double thetaKl = 2 * quadrupole(site, alongK, alongL);
        double thetaLl = quadrupole(site, alongL, alongL);
        double mu = dipole(site, origin);
        double muK = dipole(site, alongK);
        double muL = dipole(site, alongL);
        plane.rowPhases(sites, site, phases);
        for (int row = 0; row < plane.rows(); row++) {
            double k = plane.firstK() + row;
            put(row, 0, constant - k * (thetaK + k * thetaKk), mu + k * muK, into);
            put(row, 1, -thetaL - k * thetaKl, muL, into);
            put(row, 2, -thetaLl, 0, into);
        }
    }

    private void put(int row, int term, double re, double im, double[] into) {
        if (term < terms) {
            int at = 2 * (terms * row + term);
            into[at] = re * phases[2 * row] - im * phases[2 * row + 1];
            into[at + 1] = re * phases[2 * row + 1] + im * phases[2 * row];
        }
    }

    private double dipole(int site, double[] v) {
        return set.dipole(site, 0) * v[0] + set.dipole(site, 1) * v[1] + set.dipole(site, 2) * v[2];
    }

    private double quadrupole(int site, double[] v, double[] w) {
        double sum = 0;
        for (int a = 0; terms > 2 && a < 3; a++) {
            for (int b = 0; b < 3; b++) {
                sum += v[a] * set.quadrupole(site, a, b) * w[b];
            }
        }
        return sum;
    }
}
