package org.ankh.forcefield.polarization;

import java.util.Arrays;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.ComputationException;
import org.ankh.model.Table;

/**
 * Preconditioned conjugate gradients for A μ = E, with the d and the p set in each pass of the engine. They start from
 * zero, or in dynamics from a guess: the preconditioner's dipoles for the present field, plus what those are predicted
 * to lack. That remainder is small and smooth, while the field carries the fast vibrations.
 */
final class DipoleSolver {
    private static final int MOST_ITERATIONS = 200;

    /** The least share of the last correction that is taken to remain as error. */
    private static final double LEAST_REMAINDER = 0.5;

    /** A guess whose error is above this share of the dipoles shows that the steps were not consecutive. */
    private static final double JUMP = 0.03;

    private static final int D = 0;
    private static final int P = 1;

    private final LocalAtoms atoms;
    private final DipoleEquations equations;
    private final Predictor predictor;
    private final Table base = new Table();
    private final Table residual = new Table();
    private final Table correction = new Table();
    private final Table direction = new Table();
    private final Table product = new Table();
    private final Lanczos[] spectra = {new Lanczos(MOST_ITERATIONS), new Lanczos(MOST_ITERATIONS)};

    /** For each set r·z and then z·z, with r the residual and z its correction. */
    private final double[] norms = new double[4];

    private final double[] previous = new double[2];
    private final double[] curvatures = new double[2];
    private final double[] steps = new double[2];
    private final double[] carries = new double[2];
    private final double[] energy = new double[1];
    private int iterations;

    /** The smallest eigenvalue seen since the last start from zero. A good guess leaves too few steps to find it. */
    private double softest = 1;

    DipoleSolver(LocalAtoms atoms, DipoleEquations equations) {
        this.atoms = atoms;
        this.equations = equations;
        predictor = new Predictor(atoms);
    }

    int iterations() {
        return iterations;
    }

    /** Sets the dipoles to α E, and returns −μd·Ep / 2. Collective. */
    double direct(Table fields, Table dipoles) {
        equations.polarize(1, fields, dipoles);
        atoms.loops().sum(energy, (from, to, sum) -> sum[0] = dot(dipoles, D, fields, P, from, to));
        return -0.5 * energy[0];
    }

    /**
     * Solves for the dipoles, and returns their energy. That is −(μd·Ep + μp·rd + zd·rp) / 2, whose error is of second
     * order in the residuals. The dipoles get the last correction too, which costs no pass. Collective.
     */
    double mutual(Table fields, Table dipoles, ErrorBounds bounds, Step step) {
        start(fields, dipoles);
        if (step != Step.INDEPENDENT) {
            atoms.loops().assign(base, 1, correction, DipoleEquations.COLUMNS);
        }
        if (predictor.begin(step)) {
            guess(dipoles);
        } else {
            softest = 1;
        }
        while (iterations == 0 || !converged(bounds)) {
            if (iterations == MOST_ITERATIONS) {
                throw new ComputationException("the induced dipoles did not converge in " + MOST_ITERATIONS
                        + " iterations: look for polarizable atoms that are too close together");
            }
            iterate(dipoles);
        }
        atoms.loops()
                .sum(
                        energy,
                        (from, to, sum) -> sum[0] = dot(dipoles, D, fields, P, from, to)
                                + dot(dipoles, P, residual, D, from, to)
                                + dot(correction, D, residual, P, from, to));
        atoms.loops().add(dipoles, 1, correction, DipoleEquations.COLUMNS);
        if (step != Step.INDEPENDENT) {
            predictor.record(dipoles, base);
        }
        return -0.5 * energy[0];
    }

    private void guess(Table dipoles) {
        double size = norms[D] + norms[P];
        atoms.loops().assign(dipoles, 1, base, DipoleEquations.COLUMNS);
        predictor.addTo(dipoles);
        equations.multiply(dipoles, product);
        atoms.loops().add(residual, -1, product, DipoleEquations.COLUMNS);
        correct();
        iterations++;
        if (norms[D] + norms[P] > JUMP * JUMP * size) {
            predictor.clear();
        }
    }

    private void start(Table fields, Table dipoles) {
        dipoles.reset(DipoleEquations.COLUMNS, atoms.home());
        direction.reset(DipoleEquations.COLUMNS, atoms.home());
        atoms.loops().assign(residual, 1, fields, DipoleEquations.COLUMNS);
        Arrays.fill(previous, 0);
        spectra[D].clear();
        spectra[P].clear();
        iterations = 0;
        correct();
    }

    private void correct() {
        equations.precondition(residual, correction, product);
        atoms.loops().sum(norms, (from, to, sums) -> {
            for (int set = D; set <= P; set++) {
                sums[set] = dot(residual, set, correction, set, from, to);
                sums[2 + set] = dot(correction, set, correction, set, from, to);
            }
        });
    }

    private void iterate(Table dipoles) {
        for (int set = D; set <= P; set++) {
            carries[set] = previous[set] > 0 ? norms[set] / previous[set] : 0;
            previous[set] = norms[set];
        }
        atoms.loops().each((worker, from, to) -> turn(from, to));
        equations.multiply(direction, product);
        atoms.loops().sum(curvatures, (from, to, sums) -> {
            sums[D] = dot(direction, D, product, D, from, to);
            sums[P] = dot(direction, P, product, P, from, to);
        });
        chooseStep(D);
        chooseStep(P);
        atoms.loops().each((worker, from, to) -> advance(dipoles, from, to));
        correct();
        iterations++;
    }

    private void chooseStep(int set) {
        if (norms[set] == 0) {
            steps[set] = 0;
            return;
        }
        if (!(curvatures[set] > 0)) {
            throw new ComputationException("polarization catastrophe: the induced dipoles have no stable solution;"
                    + " look for polarizable atoms that are too close together or undamped");
        }
        steps[set] = norms[set] / curvatures[set];
        spectra[set].add(steps[set], carries[set]);
    }

    private void turn(int from, int to) {
        for (int c = 0; c < DipoleEquations.COLUMNS; c++) {
            double carry = carries[c / 3];
            double[] p = direction.column(c);
            double[] z = correction.column(c);
            for (int row = from; row < to; row++) {
                p[row] = z[row] + carry * p[row];
            }
        }
    }

    private void advance(Table dipoles, int from, int to) {
        for (int c = 0; c < DipoleEquations.COLUMNS; c++) {
            double step = steps[c / 3];
            double[] x = dipoles.column(c);
            double[] r = residual.column(c);
            double[] p = direction.column(c);
            double[] q = product.column(c);
            for (int row = from; row < to; row++) {
                x[row] += step * p[row];
                r[row] -= step * q[row];
            }
        }
    }

    /** Along an eigenvector with eigenvalue θ, the true correction is z/θ, and 1/θ − 1 of z remains as error. */
    private boolean converged(ErrorBounds bounds) {
        softest = Math.min(softest, Math.min(spectra[D].smallestEigenvalue(), spectra[P].smallestEigenvalue()));
        double remainder = Math.max(LEAST_REMAINDER, 1 / softest - 1);
        double energyError = 0.5 * remainder * Math.sqrt(Math.abs(norms[D] * norms[P]));
        double dipoleError = remainder
                * Math.sqrt(
                        Math.max(norms[2 + D], norms[2 + P]) / atoms.source().atoms());
        return energyError <= bounds.solverEnergy() && dipoleError <= bounds.solverDipole();
    }

    private static double dot(Table a, int setA, Table b, int setB, int from, int to) {
        double[] ax = a.column(3 * setA);
        double[] ay = a.column(3 * setA + 1);
        double[] az = a.column(3 * setA + 2);
        double[] bx = b.column(3 * setB);
        double[] by = b.column(3 * setB + 1);
        double[] bz = b.column(3 * setB + 2);
        double sum = 0;
        for (int row = from; row < to; row++) {
            sum += ax[row] * bx[row] + ay[row] * by[row] + az[row] * bz[row];
        }
        return sum;
    }
}
