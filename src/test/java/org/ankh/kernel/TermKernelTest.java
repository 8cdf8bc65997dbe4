package org.ankh.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every flavour of a generated term kernel against its formula written out: columns, lookups, selects and masks. */
class TermKernelTest {
    private static final double STIFFNESS = 1.7;
    private static final double TAPER = 1.5;
    private static final double CUTOFF = 2.5;
    private static final double[] FACTORS = {0.5, 2, -1};
    private static final int WIDTH = 4;

    @ParameterizedTest
    @CsvSource({"false,false", "true,false", "true,true"})
    void runsOfAwkwardLengths(boolean vector, boolean single) {
        Arithmetic arithmetic = new Arithmetic(vector, single);
        TermKernel forces = new SoftSphereFormula(STIFFNESS).kernel(arithmetic, true, TAPER, CUTOFF);
        TermKernel energy = new SoftSphereFormula(STIFFNESS).kernel(arithmetic, false, TAPER, CUTOFF);
        // Values are of order ten. The differences that give the expected gradients have eight digits.
        double error = single ? 1e-4 : 1e-7;
        for (int count : new int[] {PairKernel.RUN, 1, 15, 16, 17, 100}) {
            check(forces, count, true, error);
            check(energy, count, false, error);
        }
    }

    private static void check(TermKernel kernel, int count, boolean forces, double error) {
        Random random = new Random(count);
        double[] sites = new double[WIDTH * (count + 1)];
        for (int i = 0; i < sites.length; i++) {
            sites[i] = i % WIDTH == 3 ? 0.5 + random.nextDouble() : 1000 + 3 * random.nextDouble();
        }
        int[] types = random.ints(count, 0, FACTORS.length).toArray();
        int[] rows = IntStream.rangeClosed(0, count).map(k -> count - k).toArray();
        double[] gradients = new double[3 * (count + 1)];
        kernel.setOrigin(1001, 1002, 1001);
        kernel.load(sites, types, rows, 1, count);
        kernel.lookUp(FACTORS);
        for (int position = 3; position < count; position += 7) {
            kernel.mask(position, true);
        }
        double total = kernel.interact(sites, count, 0, count, gradients);
        kernel.unload(gradients, rows, 1);

        double sum = 0;
        double[] expected = new double[gradients.length];
        for (int position = 0; position < count; position++) {
            int row = rows[1 + position];
            double factor = position % 7 == 3 ? 0 : FACTORS[types[row]];
            double[] d = IntStream.range(0, 3)
                    .mapToDouble(axis -> sites[WIDTH * row + axis] - sites[WIDTH * count + axis])
                    .toArray();
            double r = Math.sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
            double size = sites[WIDTH * row + 3] + sites[WIDTH * count + 3];
            assertThat(kernel.pairEnergy(position)).isCloseTo(factor * energy(r, size), within(error));
            sum += factor * energy(r, size);
            double slope = forces ? factor * (energy(r + 1e-6, size) - energy(r - 1e-6, size)) / 2e-6 : 0;
            for (int axis = 0; axis < 3; axis++) {
                expected[3 * row + axis] = slope * d[axis] / r;
                expected[3 * count + axis] -= slope * d[axis] / r;
            }
        }
        assertThat(total).isCloseTo(sum, within(error * Math.sqrt(count)));
        assertThat(gradients).containsExactly(expected, within(error * Math.sqrt(count)));
    }

    private static double energy(double r, double size) {
        double x = Math.max(0, Math.min(1, (r - TAPER) / (CUTOFF - TAPER)));
        return r < size ? STIFFNESS * (r - size) * (r - size) * (1 - x * x * x * (10 - 15 * x + 6 * x * x)) : 0;
    }
}
