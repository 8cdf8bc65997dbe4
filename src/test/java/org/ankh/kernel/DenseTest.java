package org.ankh.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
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
        assertAgree((dense, c) -> dense.multiply(m, n, k, A, 3, 13, 1, B, 5, 37, c, 7, 41, false));
        assertAgree((dense, c) -> dense.multiply(m, Dense.padded(n), k, A, 3, 1, 13, B, 5, 37, c, 7, 41, true));
        assertAgree((dense, c) -> dense.addScaled(n, 0.3, A, m, c, k));
        assertAgree((dense, c) -> dense.addProducts(n, 0.3, A, m, B, 1, c, k));
        assertAgree((dense, c) -> dense.hadamard(1 << k % 4, n, c, m, 29));
    }

    @Property(seed = "3", tries = 20)
    void singleAndDoubleM2lAgree(
            @ForAll @IntRange(min = 0, max = 3) int bits,
            @ForAll @IntRange(min = 1, max = 50) int size,
            @ForAll @IntRange(min = 1, max = 16) int rows) {
        assertThat(translate(true, 1 << bits, size, rows))
                .containsExactly(translate(false, 1 << bits, size, rows), within(2e-4));
    }

    private static double[] translate(boolean single, int images, int size, int rows) {
        int stride = 64;
        CompressedMultipoles multipoles = new CompressedMultipoles(stride, single);
        multipoles.reserve(30);
        System.arraycopy(A, 0, multipoles.values(), multipoles.at(0), 30 * stride);
        multipoles.changed(0, 30);
        M2lKernel kernel = M2lKernel.create(multipoles, single, single);
        kernel.setSigns(Arrays.stream(B).map(Math::signum).toArray(), images);
        kernel.clear(images);
        int[] slots = new int[M2lKernel.IMAGES];
        for (int row = 0; row < rows; row++) {
            int first = row;
            Arrays.setAll(slots, g -> g < images && g != 2 ? first + g : -1);
            kernel.fold(row, slots, size);
        }
        for (int character = 0; character < images; character++) {
            kernel.multiply(
                    M2lKernel.operator(Arrays.copyOfRange(B, character, B.length), size, 0, single),
                    character,
                    character,
                    rows);
        }
        double[] results = new double[M2lKernel.IMAGES * stride];
        Arrays.setAll(slots, g -> (g - 1) * stride + (images == 1 ? stride : 0));
        kernel.unfold(rows - 1, 0, stride, A, results, slots);
        assertThat(Arrays.stream(results).map(Math::abs).sum()).isPositive();
        return results;
    }

    private static void assertAgree(BiConsumer<Dense, double[]> operation) {
        double[] portable = B.clone();
        double[] vector = B.clone();
        operation.accept(Dense.create(false), portable);
        operation.accept(Dense.create(true), vector);
        assertThat(vector).containsExactly(portable, within(1e-13));
    }
}
