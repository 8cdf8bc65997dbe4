package org.ankh.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.ankh.kernel.RealArray.Strides;

/** The far field's loops against their definitions, in every arithmetic. */
@PropertyDefaults(tries = 40)
class RealArrayTest {
    private static final double[] VALUES = new Random(1).doubles(8000, -1, 1).toArray();

    @Provide
    Arbitrary<Arithmetic> arithmetics() {
        return Arbitraries.of(
                List.of(new Arithmetic(false, false), new Arithmetic(true, false), new Arithmetic(true, true)));
    }

    @Property(seed = "1")
    void transformsFollowTheDefinition(
            @ForAll @IntRange(min = 1, max = 9) int inputs,
            @ForAll @IntRange(min = 1, max = 12) int outputs,
            @ForAll @IntRange(min = 1, max = 3) int vectors,
            @ForAll("arithmetics") Arithmetic arithmetic) {
        int columns = vectors * arithmetic.lanes();
        int row = 2 * columns;
        double[] expected = new double[(outputs + 1) * row];
        for (int term = 0; term < inputs * outputs * columns; term++) {
            int i = term % inputs;
            int j = term / inputs % outputs;
            int column = term / inputs / outputs;
            double phase = -0.4 * (j - (outputs - 1) / 2.0) * (i - (inputs - 1) / 2.0);
            double real = VALUES[row * i + column];
            double imaginary = VALUES[row * i + columns + column];
            expected[row * j + column] += real * Math.cos(phase) - imaginary * Math.sin(phase);
            expected[row * j + columns + column] += real * Math.sin(phase) + imaginary * Math.cos(phase);
        }
        RealArray in = arithmetic.array(inputs * row);
        in.load(0, inputs * row, VALUES, 0);
        RealArray out = arithmetic.array(expected.length);
        Strides strides = new Strides(row, columns, arithmetic.lanes());
        out.transform(CentredDft.of(inputs, outputs, 0.4), vectors, in, 0, strides, 0, strides);
        double[] found = new double[expected.length];
        out.addTo(0, found.length, found, 0);
        assertThat(found).containsExactly(expected, within(arithmetic.single() ? 3e-6 : 1e-13));
    }

    /** The result's rows have no gaps, so each tile that overhangs a row's end writes into the next rows. */
    @Property(seed = "3")
    void productsFollowTheDefinition(
            @ForAll @IntRange(min = 1, max = 11) int m,
            @ForAll @IntRange(min = 1, max = 70) int n,
            @ForAll @IntRange(min = 1, max = 9) int k,
            @ForAll("arithmetics") Arithmetic arithmetic) {
        double[] a = Arrays.copyOfRange(VALUES, 0, m * k);
        double[] b = Arrays.copyOfRange(VALUES, 100, 100 + k * n);
        double[] expected = new double[m * n];
        Dense.create(false).multiply(m, n, k, a, 0, b, 0, expected, 0);
        RealArray product = arithmetic.array(Matrix.wholeTiles(m) * n + 2 * arithmetic.lanes());
        new Matrix(product, 0, n).setProduct(m, n, k, Matrix.of(arithmetic, a, k), Matrix.of(arithmetic, b, n));
        double[] found = new double[expected.length];
        product.addTo(0, found.length, found, 0);
        // Each of k terms, and each partial sum, is below k and rounds by half a unit.
        double unit = arithmetic.single() ? Math.ulp(1f) : Math.ulp(1.0);
        assertThat(found).containsExactly(expected, within((k + 1.0) * k * unit));
    }

    /** Runs of statements with neighbouring factors form groups, and some of them read each other's results. */
    @Property(seed = "2")
    void aProgramGivesWhatItsStatementsWouldOneByOne(@ForAll long seed, @ForAll("arithmetics") Arithmetic arithmetic) {
        Random random = new Random(seed);
        int lanes = arithmetic.lanes();
        int count = 24;
        RowProgram program = new RowProgram(arithmetic);
        int first = program.rows(count);
        double[] expected = new double[count * lanes];
        System.arraycopy(VALUES, 0, expected, 0, expected.length);
        for (int run = 0; run < 3; run++) {
            int target = random.nextInt(count - 8);
            int left = random.nextInt(count);
            int right = random.nextInt(count - 9);
            for (int i = 0, width = 1 + random.nextInt(8); i < width; i++) {
                program.set(first + target + i).plus(first + left, first + right + i);
                program.plusTimes(0.25, first + right + i + 1);
                for (int lane = 0; lane < lanes; lane++) {
                    expected[(target + i) * lanes + lane] =
                            expected[left * lanes + lane] * expected[(right + i) * lanes + lane]
                                    + 0.25 * expected[(right + i + 1) * lanes + lane];
                }
            }
        }
        RowProgram.Runner runner = program.finish();
        runner.rows().load(first * lanes, expected.length, VALUES, 0);
        runner.run();
        double[] found = new double[expected.length];
        runner.rows().addTo(first * lanes, found.length, found, 0);
        assertThat(found).containsExactly(expected, within(arithmetic.single() ? 1e-5 : 1e-13));
    }
}
