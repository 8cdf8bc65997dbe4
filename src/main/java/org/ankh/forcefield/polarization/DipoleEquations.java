package org.ankh.forcefield.polarization;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * The matrix A = 1/α − T of the induced dipoles and an approximate inverse, on the d set and, if it differs, the p set.
 */
final class DipoleEquations {
    /** How often the preconditioner goes through the pairs, and so gives dipoles to the ghosts. */
    private static final int DEGREE = 2;

    /**
     * The approximate inverse is p(αT′) α, with T′ the short-range part of T, and p the Chebyshev approximation of
     * 1/(1 − x) where damped force fields have their eigenvalues. Of even degree, p is positive everywhere.
     */
    private static final double[] POLYNOMIAL = chebyshevInverse(DEGREE, -1.6, 0.45);

    private final LocalAtoms atoms;

    private final BareSum summation;
    private final DampedPairs pairs;
    private final double[] polarizabilities;
    private final double[] inverses;
    private final int columns;

    private final Tally unused = new Tally();

    DipoleEquations(LocalAtoms atoms, BareSum summation, DampedPairs pairs, PolarizationModel polarization) {
        this.atoms = atoms;

        this.summation = summation;
        this.pairs = pairs;
        columns = pairs.dipoleKind().columns();
        polarizabilities = new double[atoms.home()];
        Arrays.setAll(polarizabilities, row -> polarization.of(atoms.atom(row)).alpha());
        inverses = Arrays.stream(polarizabilities)
                .map(alpha -> alpha > 0 ? 1 / alpha : 0)
                .toArray();
    }

    /** The coefficients of p from 1 − (1 − x) p(x) = Tn(y(x)) / Tn(y(1)), where y maps the interval to [−1, 1]. */
    private static double[] chebyshevInverse(int degree, double low, double high) {
        double[] residual = new double[degree + 2];
        residual[0] = 1;
        for (int k = 0; k <= degree; k++) {
            double root = 0.5 * (high + low + (high - low) * Math.cos(Math.PI * (k + 0.5) / (degree + 1)));
            for (int power = k + 1; power >= 0; power--) {
                residual[power] = ((power > 0 ? residual[power - 1] : 0) - root * residual[power]) / (1 - root);
            }
        }
        double[] coefficients = new double[degree + 1];
        for (int power = 0; power <= degree; power++) {
            coefficients[power] = (power > 0 ? coefficients[power - 1] : 1) - residual[power];
        }
        return coefficients;
    }

    /** The home rows that are polarizable. */
    int[] polarizableRows() {
        return IntStream.range(0, polarizabilities.length)
                .filter(row -> polarizabilities[row] > 0)
                .toArray();
    }

    /** The columns of a table of dipoles or fields: x, y, z of each set. */
    int columns() {
        return columns;
    }

    /** Gives the ghosts their dipoles, and times that as an exchange. */
    private void share(Table dipoles) {
        atoms.team().profile().lap(Phase.INDUCTION);
        atoms.share(dipoles);
        atoms.team().profile().lap(Phase.EXCHANGE);
    }

    /** Sets {@code product} to A times the dipoles; its rows mean nothing where α is zero. Collective. */
    void multiply(Table dipoles, Table product, double rmsDipole) {
        share(dipoles);
        summation.sum(pairs.dipoleKind(), dipoles, Output.FIELDS, product, unused, rmsDipole);
        atoms.loops().each((worker, from, to) -> {
            pairs.addExcess(from, dipoles, product);
            for (int c = 0; c < columns; c++) {
                double[] dipole = dipoles.column(c);
                double[] sum = product.column(c);
                for (int row = from; row < to; row++) {
                    sum[row] += inverses[row] * dipole[row];
                }
            }
        });
    }

    /**
     * Sets {@code dipoles} to an approximation of the dipoles that the fields induce, evaluating p by Horner's rule.
     * Collective.
     */
    void precondition(Table fields, Table dipoles, Table scratch) {
        int degree = POLYNOMIAL.length - 1;
        scratch.resize(columns, atoms.home());
        polarize(POLYNOMIAL[degree], fields, dipoles);
        for (int power = degree - 1; power >= 0; power--) {
            Table source = power % 2 == 1 ? dipoles : scratch;
            Table target = power % 2 == 1 ? scratch : dipoles;
            double coefficient = POLYNOMIAL[power];
            share(source);
            atoms.loops().each((worker, from, to) -> {
                for (int c = 0; c < columns; c++) {
                    Arrays.fill(target.column(c), from, to, 0);
                }
                pairs.addShortRange(from, source, target);
                for (int c = 0; c < columns; c++) {
                    double[] field = fields.column(c);
                    double[] sum = target.column(c);
                    for (int row = from; row < to; row++) {
                        sum[row] = polarizabilities[row] * (coefficient * field[row] - sum[row]);
                    }
                }
            });
        }
    }

    /** Sets {@code dipoles} to a multiple of α times the fields. */
    void polarize(double weight, Table fields, Table dipoles) {
        dipoles.resize(columns, atoms.home());
        atoms.loops().columns(columns, (c, from, to) -> {
            double[] field = fields.column(c);
            double[] dipole = dipoles.column(c);
            for (int row = from; row < to; row++) {
                dipole[row] = weight * polarizabilities[row] * field[row];
            }
        });
    }
}
