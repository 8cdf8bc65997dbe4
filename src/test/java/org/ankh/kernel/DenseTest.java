package org.ankh.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;

/**
 * The vector products against the portable ones over awkward sizes. Whole arrays are compared, to catch stray writes.
 */
@PropertyDefaults(tries = 60)
class DenseTest {
    private static final double[] A = new Random(1).doubles(4000, -1, 1).toArray();
    private static final double[] B = new Random(2).doubles(4000, -1, 1).toArray();

    @Property(seed = "1")
    void products(
            @ForAll @IntRange(min = 1, max = 11) int m,
            @ForAll @IntRange(min = 0, max = 27) int n,
            @ForAll @IntRange(min = 0, max = 9) int k) {
        assertAgree((dense, c) -> dense.multiply(m, n, k, A, 3, 13, B, 5, c, 7, 41));
        assertAgree((dense, c) -> dense.multiplyTransposed(m, n, k, A, 3, 13, B, 5, c, 7));
        assertAgree((dense, c) -> dense.addScaled(n, 0.3, A, m, c, k));
        assertAgree((dense, c) -> dense.addProducts(n, 0.3, A, m, B, 1, c, k));
        assertAgree((dense, c) -> dense.hadamard(1 << k % 4, n, c, m, 29));
    }

    private static void assertAgree(BiConsumer<Dense, double[]> operation) {
        double[] portable = B.clone();
        double[] vector = B.clone();
        operation.accept(Dense.create(false), portable);
        operation.accept(Dense.create(true), vector);
        assertThat(vector).containsExactly(portable, within(1e-13));
    }
}
