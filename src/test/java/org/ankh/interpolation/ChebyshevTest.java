package org.ankh.interpolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChebyshevTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 6, 11, 15})
    void everyPowerBelowTheOrderIsDifferentiatedAndIntegratedExactly(int order) {
        Chebyshev basis = new Chebyshev(order);
        for (int degree = 0; degree < order; degree++) {
            int power = degree;
            for (double x : new double[] {-1, -0.37, 0.8, 1}) {
                double factor = 1;
                for (int n = 0; n <= Chebyshev.MAX_DERIVATIVE; factor *= power - n++) {
                    double[] weights = basis.lagrange(x, n);
                    double found = IntStream.range(0, order)
                            .mapToDouble(k -> weights[k] * Math.pow(basis.node(k), power))
                            .sum();
                    assertThat(found)
                            .isCloseTo(factor * Math.pow(x, power - n), within(1e-14 * Math.pow(order, 2 * n + 1)));
                }
            }
            double integral = IntStream.range(0, order)
                    .mapToDouble(k -> basis.weight(k) * Math.pow(basis.node(k), power))
                    .sum();
            assertThat(integral).isCloseTo(power % 2 == 0 ? 2.0 / (power + 1) : 0, within(1e-14));
        }
    }
}
