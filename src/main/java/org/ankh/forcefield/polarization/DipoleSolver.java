package org.ankh.forcefield.polarization;

import java.util.Arrays;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.permanent.ClosestPair;
import org.ankh.forcefield.term.Continuity;
import org.ankh.model.ComputationException;
import org.ankh.model.Phase;
import org.ankh.model.Table;

/**
 * Solves A μ = E for the induced dipoles, for {@link Induction}, by preconditioned conjugate gradients. AMOEBA has two
 * <em>sets</em> of dipoles, d and p, which share each pass of the engine. The iteration starts from zero, or in
 * dynamics from a guess: the preconditioner's dipoles for the present field, plus the predicted remainder. That
 * remainder is small and smooth, while the field carries the fast vibrations.
 *
 * <p>With r the residual, z = M r its correction and p the direction, an iteration forms q = A p and m = M q. The next
 * r and z are linear in q and m, so one reduction gives the step length and the next norms. That reduction also
 * measures the present norms anew, so their rounding does not add up.
 */
final class DipoleSolver {
    /** The products of each set in an iteration: r·z, z·z, p·q, q·z, q·m, z·m and m·m. A guess uses fewer. */
    private static final int SUMS = 7;

    private static final int MOST_ITERATIONS = 200;

    /** The least share of the last correction that is taken to remain as error. */
    private static final double LEAST_REMAINDER = 0.5;

    /** A guess whose error is above this share of the dipoles shows that the steps were not consecutive. */
    private static final double JUMP = 0.03;

    /** From this size on, passes at a lower order repay their set-up within one evaluation. */
    private static final int MANY_ATOMS = 10_000;

    private static final int D = 0;

    private final LocalAtoms atoms;
    private final DipoleEquations equations;
    private final int columns;

    /** The p set, which is the d set if they are equal. */
    private final int last;

    private final Predictor predictor;
    private final Table base = new Table();
    private final Table residual = new Table();
    private final Table correction = new Table();
    private final Table direction = new Table();
    private final Table product = new Table();
    private final Table response = new Table();
    private final Table scratch = new Table();
    private final Lanczos[] spectra = {new Lanczos(MOST_ITERATIONS), new Lanczos(MOST_ITERATIONS)};

    /** For each set r·z. */
    private final double[] norms = new double[2];

    /** For each set z·z. */
    private final double[] squares = new double[2];

    private final double[] steps = new double[2];
    private final double[] carries = new double[2];
    private final double[] energy = new double[1];
    private final double[] ownDifference = new double[1];
    private int iterations;
    private boolean dynamics;

    /** Σ (μd − μp)² over all ranks, as the preconditioner gives it for the permanent fields. */
    private double squaredDifference;

    /** The smallest eigenvalue seen since the last start from zero. A good guess leaves too few steps to find it. */
    private double softest = 1;

    DipoleSolver(LocalAtoms atoms, DipoleEquations equations) {
        this.atoms = atoms;
        this.equations = equations;
        columns = equations.columns();
        last = columns / 3 - 1;
        predictor = new Predictor(atoms, columns);
    }

    int iterations() {
        return iterations;
    }

    /** Sets the dipoles to α E, and returns this rank's part of −μd·Ep / 2. */
    double direct(Table fields, Table dipoles) {
        equations.polarize(1, fields, dipoles);
        atoms.loops().sumHere(energy, (from, to, sum) -> sum[0] = dot(dipoles, D, fields, last, from, to));
        return -0.5 * energy[0];
    }

    /**
     * Solves for the dipoles, and returns this rank's part of their energy. That is −(μd·Ep + μp·rd + zd·rp) / 2, whose
     * error is of second order in the residuals. The dipoles get the last correction too, which costs no pass.
     * Collective.
     */
    double mutual(Table fields, Table dipoles, ErrorBounds bounds, Continuity continuity) {
        dynamics = continuity != Continuity.INDEPENDENT;
        start(fields, dipoles);
        if (continuity != Continuity.INDEPENDENT) {
            atoms.loops().copy(base, correction, columns);
        }
        if (predictor.begin(continuity)) {
            guess(fields, dipoles);
        } else {
            softest = 1;
        }
        // A guess that is kept without an iteration feeds its error to the next, which heats the dynamics.
        int least = iterations + 1;
        while (iterations < least || !converged(bounds)) {
            if (iterations == MOST_ITERATIONS) {
                throw blame("the induced dipoles did not converge in " + MOST_ITERATIONS + " iterations");
            }
            iterate(dipoles);
        }
        atoms.loops()
                .sumHere(
                        energy,
                        (from, to, sum) -> sum[0] = dot(dipoles, D, fields, last, from, to)
                                + dot(dipoles, last, residual, D, from, to)
                                + dot(correction, D, residual, last, from, to));
        atoms.loops().add(dipoles, 1, correction, columns);
        if (continuity != Continuity.INDEPENDENT) {
            predictor.record(dipoles, base);
        }
        return -0.5 * energy[0];
    }

    private void start(Table fields, Table dipoles) {
        dipoles.reset(columns, atoms.home());
        direction.reset(columns, atoms.home());
        atoms.loops().copy(residual, fields, columns);
        Arrays.fill(carries, 0);
        for (Lanczos spectrum : spectra) {
            spectrum.clear();
        }
        iterations = 0;
        equations.precondition(residual, correction, scratch);
        atoms.loops()
                .sumHere(
                        ownDifference,
                        (from, to, sum) -> sum[0] = dot(correction, D, correction, D, from, to)
                                - 2 * dot(correction, D, correction, last, from, to)
                                + dot(correction, last, correction, last, from, to));
    }

    private void guess(Table fields, Table dipoles) {
        atoms.loops().copy(dipoles, base, columns);
        predictor.addTo(dipoles);
        equations.multiply(dipoles, product, Double.POSITIVE_INFINITY);
        atoms.loops().add(residual, -1, product, columns);
        equations.precondition(residual, correction, scratch);
        double[] sums = reduce(residual, correction, correction, correction, fields, base);
        for (int set = D; set <= last; set++) {
            norms[set] = sums[SUMS * set];
            squares[set] = sums[SUMS * set + 1];
        }
        iterations++;
        if (norms[D] + norms[last] > JUMP * JUMP * (sums[2] + sums[SUMS * last + 2])) {
            predictor.clear();
        }
    }

    private void iterate(Table dipoles) {
        atoms.loops().columns(columns, this::turn);
        equations.multiply(direction, product, iterations == 0 ? Double.POSITIVE_INFINITY : size(nextChange()));
        equations.precondition(product, response, scratch);
        Table z = correction;
        double[] sums = reduce(
                residual, z, z, z, direction, product, product, z, product, response, z, response, response, response);
        for (int set = D; set <= last; set++) {
            chooseStep(set, Arrays.copyOfRange(sums, SUMS * set, SUMS * (set + 1)));
        }
        atoms.loops().columns(columns, (c, from, to) -> {
            AtomLoops.add(dipoles.column(c), steps[c / 3], direction.column(c), from, to);
            AtomLoops.add(residual.column(c), -steps[c / 3], product.column(c), from, to);
            AtomLoops.add(correction.column(c), -steps[c / 3], response.column(c), from, to);
        });
        iterations++;
    }

    /**
     * About the sum of squares of the next iteration's change of the dipoles. That is the correction, magnified along
     * the softest mode.
     */
    private double nextChange() {
        return Math.max(squares[D], squares[last]) / (softest * softest);
    }

    /** The RMS of half the difference between the d and the p dipoles, as for {@link BareSum#sum}. */
    double rmsDifference() {
        return size(squaredDifference / 4);
    }

    /** To two digits, since the last ones depend on the ranks. A small system gains nothing outside dynamics. */
    private double size(double squared) {
        long count = atoms.source().atoms();
        return dynamics || count > MANY_ATOMS
                ? Double.longBitsToDouble(Double.doubleToLongBits(Math.sqrt(squared / count)) & (-1L << 45))
                : Double.POSITIVE_INFINITY;
    }

    /**
     * For each set in turn, the scalar products of the first and second table, the third and fourth, and so on, over
     * all ranks.
     */
    private double[] reduce(Table... factors) {
        int products = factors.length / 2;
        double[] sums = new double[SUMS * (last + 1) + 1];
        atoms.loops().sumHere(sums, (from, to, part) -> {
            for (int set = D; set <= last; set++) {
                for (int i = 0; i < products; i++) {
                    part[SUMS * set + i] = dot(factors[2 * i], set, factors[2 * i + 1], set, from, to);
                }
            }
        });
        atoms.team().profile().lap(Phase.INDUCTION);
        sums[sums.length - 1] = ownDifference[0];
        atoms.team().ranks().sum(sums);
        squaredDifference = Math.max(0, sums[sums.length - 1]);
        atoms.team().profile().lap(Phase.EXCHANGE);
        return sums;
    }

    /** Sets the step length and the next norms of one set of dipoles, from its {@link #SUMS}. */
    private void chooseStep(int set, double[] sums) {
        double norm = sums[0];
        double curvature = sums[2];
        if (norm == 0) {
            steps[set] = 0;
            carries[set] = 0;
            norms[set] = 0;
            squares[set] = 0;
            return;
        }
        if (!(curvature > 0)) {
            throw blame("polarization catastrophe: the induced dipoles have no stable solution");
        }
        double step = norm / curvature;
        steps[set] = step;
        spectra[set].add(step, carries[set]);
        norms[set] = Math.max(0, norm - step * (2 * sums[3] - step * sums[4]));
        squares[set] = Math.max(0, sums[1] - step * (2 * sums[5] - step * sums[6]));
        carries[set] = norms[set] / norm;
    }

    /** An unstable mode dominates the search direction, so its largest dipole is on an atom that is to blame. */
    private ComputationException blame(String failure) {
        double[] scores = new double[atoms.home()];
        Arrays.setAll(
                scores,
                row -> dot(direction, D, direction, D, row, row + 1)
                        + dot(direction, last, direction, last, row, row + 1));
        return ClosestPair.among(atoms, equations.polarizableRows(), scores)
                .error(
                        atoms.source(),
                        "is %2$.2g Å from %1$s, too close for their polarizabilities and damping; " + failure);
    }

    private void turn(int c, int from, int to) {
        double carry = carries[c / 3];
        double[] p = direction.column(c);
        double[] z = correction.column(c);
        for (int row = from; row < to; row++) {
            p[row] = z[row] + carry * p[row];
        }
    }

    /** Along an eigenvector with eigenvalue θ, the true correction is z/θ, and 1/θ − 1 of z remains as error. */
    private boolean converged(ErrorBounds bounds) {
        softest = Math.min(softest, Math.min(spectra[D].smallestEigenvalue(), spectra[last].smallestEigenvalue()));
        double remainder = Math.max(LEAST_REMAINDER, 1 / softest - 1);
        double energyError = 0.5 * remainder * Math.sqrt(Math.abs(norms[D] * norms[last]));
        double dipoleError = remainder
                * Math.sqrt(Math.max(squares[D], squares[last]) / atoms.source().atoms());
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
