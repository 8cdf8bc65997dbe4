package org.ankh.forcefield.polarization;

import static java.math.BigDecimal.ONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import org.junit.jupiter.api.Test;

/** The damping factors against their closed forms, polynomials times exp(−s), worked out to a hundred digits. */
class TholeFactorsTest {
    private static final MathContext DIGITS = new MathContext(100);

    /** The exponent of two oxygens that are 1e-4 Å apart is 5e-13. */
    private static final double[] EXPONENTS = {1e-14, 5e-13, 1e-7, 1e-3, 0.0999, 0.1001, 0.6, 7};

    @Test
    void betweenInducedDipoles() {
        check(3, new int[][] {{1}, {1, 1}, {5, 5, 3}, {35, 35, 18, 9}});
    }

    @Test
    void forPermanentFieldsWithADampingOfTheirOwn() {
        check(1.5, new int[][] {{1}, {2, 1}, {20, 13, 3}, {280, 203, 63, 9}});
    }

    @Test
    void aPairWithoutAnExponentOrBeyondTheLastIsUndamped() {
        double[][] factors = new double[4][2];
        TholeFactors.write(3, new double[] {0, TholeFactors.LAST_EXPONENT}, 2, factors);
        assertThat(factors).isDeepEqualTo(new double[][] {{1, 1}, {1, 1}, {1, 1}, {1, 1}});
    }

    /** Each polynomial is given by its coefficients from s⁰ on, all multiplied by the first. */
    private static void check(double power, int[][] polynomials) {
        double[][] factors = new double[4][EXPONENTS.length];
        TholeFactors.write(power, EXPONENTS, EXPONENTS.length, factors);
        for (int row = 0; row < EXPONENTS.length; row++) {
            BigDecimal s = new BigDecimal(EXPONENTS[row]);
            for (int k = 0; k < 4; k++) {
                BigDecimal sum = BigDecimal.ZERO;
                for (int n = 0; n < polynomials[k].length; n++) {
                    sum = sum.add(s.pow(n).multiply(BigDecimal.valueOf(polynomials[k][n])));
                }
                BigDecimal lost = sum.divide(exp(s).multiply(BigDecimal.valueOf(polynomials[k][0])), DIGITS);
                assertThat(factors[k][row])
                        .as("λ%d at %g", 2 * k + 3, EXPONENTS[row])
                        .isCloseTo(ONE.subtract(lost).doubleValue(), withinPercentage(1e-9));
            }
        }
    }

    private static BigDecimal exp(BigDecimal s) {
        BigDecimal sum = ONE;
        for (int n = 100; n > 0; n--) {
            sum = ONE.add(sum.multiply(s).divide(BigDecimal.valueOf(n), DIGITS));
        }
        return sum;
    }
}
