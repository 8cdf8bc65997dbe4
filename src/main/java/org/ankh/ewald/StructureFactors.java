package org.ankh.ewald;

/**
 * The structure factors S(k) = Σ (q + iμ·k − k·Θk) exp(ik·r) of one plane of modes, for {@link ReciprocalSpace}. Along
 * a row of modes the bracket is a polynomial in the index l, and each of its coefficients is summed over the sites
 * separately.
 */
final class StructureFactors {
    private static final int SITES_PER_PRODUCT = 32;

    private final GatheredSites sites;
    private final MomentSet set;
    private final ModePlane plane;
    private final int terms;
    private final int width;
    private final double[] origin = new double[3];
    private final double[][] steps = new double[2][3];
    private final double[] phases;

    StructureFactors(GatheredSites sites, MomentSet set, ModePlane plane) {
        this.sites = sites;
        this.set = set;
        this.plane = plane;
        terms = set.order() + 1;
        width = plane.width(terms);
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
                double[] cos = sums[2 * Math.abs(l)];
                double[] sin = sums[2 * Math.abs(l) + 1];
                int first = 2 * terms * row;
                int sign = Integer.signum(l);
                double power = 1;
                for (int at = first; at < first + 2 * terms; at += 2) {
                    factors[2 * plane.mode(row, l)] += power * (cos[at] - sign * sin[at + 1]);
                    factors[2 * plane.mode(row, l) + 1] += power * (cos[at + 1] + sign * sin[at]);
                    power *= l;
                }
            }
        }
    }

    /** A matrix row of summed {@link #coefficients} for each harmonic. */
    private double[][] sumOverSites() {
        int height = plane.harmonicCount();
        double[] harmonics = new double[SITES_PER_PRODUCT * height];
        double[][] coefficients = new double[SITES_PER_PRODUCT][width];
        double[][] sums = new double[height][width];
        for (int first = 0; first < sites.count(); first += SITES_PER_PRODUCT) {
            int count = Math.min(SITES_PER_PRODUCT, sites.count() - first);
            for (int i = 0; i < count; i++) {
                plane.harmonics(sites, first + i, harmonics, i * height);
                coefficients(first + i, coefficients[i]);
            }
            for (int harmonic = 0; harmonic < height; harmonic++) {
                WeightedRows.add(sums[harmonic], coefficients, count, harmonics, harmonic, height);
            }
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
