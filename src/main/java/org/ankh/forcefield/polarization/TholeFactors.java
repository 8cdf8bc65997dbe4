package org.ankh.forcefield.polarization;

/**
 * Thole's factors λ3 to λ9 for an exponent s that is proportional to a power n of r. They follow from
 * λ3 = 1 − exp(−s) and λ(k+2) = λ(k) − (r/k) dλ(k)/dr.
 */
final class TholeFactors {
    /** From this s on, a pair is undamped by definition. */
    static final double LAST_EXPONENT = 50;

    /** Below this s, subtracting from 1 would lose more than three digits, and the factors come from their series. */
    private static final double SMALL_EXPONENT = 0.1;

    /** The series' remainder is then below the rounding error. */
    private static final int TERMS = 14;

    private TholeFactors() {}

    /**
     * Overwrites the first rows of four columns with λ3, λ5, λ7 and λ9.
     *
     * @param exponents s for each row, or zero for a pair that is undamped. It may be one of the four columns
     */
    static void write(double power, double[] exponents, int rows, double[]... factors) {
        double[] third = factors[0];
        double[] fifth = factors[1];
        double[] seventh = factors[2];
        double[] ninth = factors[3];
        for (int row = 0; row < rows; row++) {
            double s = exponents[row];
            if (s > 0 && s < SMALL_EXPONENT) {
                writeSeries(power, s, row, factors);
                continue;
            }
            double decay = s > 0 && s < LAST_EXPONENT ? Math.exp(-s) : 0;
            double x = power * s;
            double quadratic = 1 + x * (8 - power + x) * (1.0 / 15);
            double cubic = quadratic + x * (quadratic - power * (8 - power + 2 * x) * (1.0 / 15)) * (1.0 / 7);
            third[row] = 1 - decay;
            fifth[row] = 1 - decay * (1 + x * (1.0 / 3));
            seventh[row] = 1 - decay * quadratic;
            ninth[row] = 1 - decay * cubic;
        }
    }

    /** The step from λ(k) to λ(k+2) multiplies the term in sᵐ by 1 − n m / k. */
    private static void writeSeries(double power, double s, int row, double[][] factors) {
        for (double[] column : factors) {
            column[row] = 0;
        }
        double term = -1;
        for (int m = 1; m <= TERMS; m++) {
            term *= -s / m;
            double part = term;
            for (int i = 0; i < factors.length; i++) {
                factors[i][row] += part;
                part *= 1 - power * m / (3 + 2 * i);
            }
        }
    }

    /** The s at which 1 − λ7, the largest change to a field, has fallen to a value. */
    static double exponentAt(double power, double value) {
        double s = 0;
        for (int step = 0; step < 8; step++) {
            s = Math.log((1 + power * s * (8 - power + power * s) / 15) / value);
        }
        return Math.min(s, LAST_EXPONENT);
    }
}
