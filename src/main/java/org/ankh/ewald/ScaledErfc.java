package org.ankh.ewald;

import org.apache.commons.numbers.gamma.Erfcx;

/**
 * The scaled complementary error function y = exp(x²) erfc(x), to rounding, from Taylor series about closely spaced
 * points. {@link RealSpace} calls it for every pair. Commons Numbers supplies the values at those points; called for
 * every pair, it would take half the time of the sum.
 */
final class ScaledErfc {
    static final double TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);
    static final int LARGEST = 7;

    private static final int POINTS_PER_UNIT = 128;
    private static final int TERMS = 7;
    private static final double[] SERIES = series();

    private ScaledErfc() {}

    /** The Taylor coefficients at every point, from the differential equation y′ = 2xy − 2/√π. */
    private static double[] series() {
        double[] series = new double[TERMS * (LARGEST * POINTS_PER_UNIT + 1)];
        for (int point = 0; point <= LARGEST * POINTS_PER_UNIT; point++) {
            double x = (double) point / POINTS_PER_UNIT;
            int at = TERMS * point;
            series[at] = Erfcx.value(x);
            series[at + 1] = 2 * x * series[at] - TWO_OVER_ROOT_PI;
            for (int n = 2; n < TERMS; n++) {
                series[at + n] = 2 * (x * series[at + n - 1] + series[at + n - 2]) / n;
            }
        }
        return series;
    }

    /** For x from 0 to {@link #LARGEST}. */
    static double value(double x) {
        double point = Math.rint(x * POINTS_PER_UNIT);
        double offset = x - point / POINTS_PER_UNIT;
        int at = TERMS * (int) point;
        double sum = 0;
        for (int n = TERMS - 1; n >= 0; n--) {
            sum = sum * offset + SERIES[at + n];
        }
        return sum;
    }
}
