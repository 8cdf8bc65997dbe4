package org.ankh.fft;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;
import org.jtransforms.fft.DoubleFFT_3D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The transforms over cells and over nodes at order 6, each beside the same work through JTransforms. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(
        value = 1,
        jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"})
public class FourierBenchmark {
    private static final Chebyshev BASIS = new Chebyshev(6);
    private static final Arithmetic SINGLE = new Arithmetic(true, true);
    private static final int COLUMNS = SINGLE.padded(BASIS.cube());
    private static final int ROW = 2 * COLUMNS;

    private static RealArray random(int length) {
        RealArray array = SINGLE.array(length);
        array.load(0, length, new Random(1).doubles(length).toArray(), 0);
        return array;
    }

    /** One line of cells. */
    @State(Scope.Thread)
    public static class Line {
        @Param({"12", "40", "256"})
        public int cells;

        @Param({"false", "true"})
        public boolean library;

        AxisTransform transform;
        RealArray in;
        RealArray out;

        @Setup
        public void setUp() {
            FourierAxis axis = new FourierAxis(cells, cells, false);
            transform = library
                    ? new AxisTransform.Fast(axis, COLUMNS)
                    : new AxisTransform.Direct(axis, COLUMNS, SINGLE.lanes());
            in = random(cells * ROW);
            out = SINGLE.array(axis.frequencies() * ROW);
        }
    }

    /** One cell frequency for the library, and one in each lane for the pruned transform. */
    @State(Scope.Thread)
    public static class Cube {
        final EquispacedNodes nodes = new EquispacedNodes(BASIS.order());
        final NodeTransform pruned = new NodeTransform(BASIS, nodes, SINGLE);
        final DoubleFFT_3D library = new DoubleFFT_3D(nodes.period(), nodes.period(), nodes.period());
        final RealArray in = random(2 * BASIS.order() * NodeTransform.planeStride(BASIS.order()) * SINGLE.lanes());
        final double[] out = new double[2 * nodes.period() * nodes.period() * nodes.period()];
    }

    @Benchmark
    public RealArray cells(Line line) {
        line.transform.apply(false, line.in, 0, ROW, line.out, 0, ROW);
        return line.out;
    }

    @Benchmark
    public NodeTransform nodes(Cube cube) {
        cube.pruned.convolve(cube.in, cube.in, 0, 0, false);
        return cube.pruned;
    }

    @Benchmark
    public double[] nodesThroughLibrary(Cube cube) {
        cube.library.complexForward(cube.out);
        return cube.out;
    }
}
