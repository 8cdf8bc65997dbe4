package org.ankh.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Folded M2L in each arithmetic, against the sum over all pairs of mirror images. */
class M2lKernelTest {
    private static final int STRIDE = 128;
    private static final int SLOTS = 30;
    private static final double[] VALUES =
            new Random(1).doubles(SLOTS * STRIDE, -1, 1).toArray();
    private static final double[] ENTRIES = new Random(2).doubles(3000, -1, 1).toArray();
    private static final double[] SIGNS =
            Arrays.stream(ENTRIES).map(Math::signum).toArray();

    @Property(seed = "3", tries = 30)
    void eachTargetGetsEachSource(
            @ForAll @IntRange(min = 0, max = 3) int bits,
            @ForAll @IntRange(min = 1, max = 50) int size,
            @ForAll @IntRange(min = 1, max = 16) int rows) {
        double[] expected = byDefinition(1 << bits, size, rows - 1);
        assertThat(folded(new Arithmetic(false, false), 1 << bits, size, rows))
                .containsExactly(expected, within(1e-12));
        assertThat(folded(new Arithmetic(true, false), 1 << bits, size, rows)).containsExactly(expected, within(1e-12));
        assertThat(folded(new Arithmetic(true, true), 1 << bits, size, rows)).containsExactly(expected, within(2e-4));
    }

    /** Image 2 is empty as a source, and image 1 as a target. */
    private static double[] folded(Arithmetic arithmetic, int images, int size, int rows) {
        RealArray multipoles = arithmetic.array(STRIDE + VALUES.length);
        multipoles.load(STRIDE, VALUES.length, VALUES, 0);
        M2lKernel kernel = new M2lKernel(arithmetic, STRIDE);
        double[][] signs = new double[images][];
        Arrays.setAll(signs, g -> Arrays.copyOfRange(SIGNS, g * STRIDE, (g + 1) * STRIDE));
        kernel.setSigns(signs);
        kernel.clear(images);
        int[] slots = new int[M2lKernel.IMAGES];
        for (int row = 0; row < rows; row++) {
            int first = row;
            Arrays.setAll(slots, g -> g < images && g != 2 ? first + g : -1);
            kernel.fold(row, multipoles, slots, size);
        }
        kernel.finishFolding(rows);
        for (int character = 0; character < images; character++) {
            double[] matrix = Arrays.copyOfRange(ENTRIES, character, ENTRIES.length);
            kernel.multiply(new StaircaseMatrix(matrix, size, 0, arithmetic), character, character, rows);
        }
        double[] results = new double[images * STRIDE];
        Arrays.setAll(slots, g -> g == 1 ? -1 : g * STRIDE);
        kernel.unfold(rows - 1, 0, STRIDE, VALUES, results, slots);
        return results;
    }

    private static double[] byDefinition(int images, int size, int row) {
        double[] results = new double[images * STRIDE];
        for (int term = 0; term < images * images * images; term++) {
            int target = term / images / images;
            int source = term / images % images;
            int character = term % images;
            double weight = target == 1 || source == 2 ? 0 : VALUES[target];
            weight *= Integer.bitCount(character & (target ^ source)) % 2 == 0 ? 1 : -1;
            for (int entry = 0; entry < size * size; entry++) {
                int i = target * STRIDE + entry / size;
                int j = source * STRIDE + entry % size;
                results[i] += weight * SIGNS[i] * ENTRIES[character + entry] * SIGNS[j] * VALUES[row * STRIDE + j];
            }
        }
        return results;
    }
}
