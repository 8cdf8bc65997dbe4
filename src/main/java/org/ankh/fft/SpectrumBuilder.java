package org.ankh.fft;

import java.util.Arrays;
import java.util.List;
import org.ankh.kernel.Dense;
import org.ankh.parallel.Workers;

/**
 * Computes a {@link Spectrum} from the kernel, one plane of cell frequencies at a time: it diagonalises the
 * six-dimensional Toeplitz operator by a Fourier transform. The kernel is even, so the spectrum is real and offsets
 * with negative x need not be sampled. On a periodic grid, Ewald's split leaves a real-space part only a few cells
 * wide, so the cost for each frequency does not grow with the grid.
 */
final class SpectrumBuilder {
    private final FourierAxis[] axes;
    private final Workers workers;
    private final List<Dense> dense;
    private final List<ReciprocalSum> reciprocal;
    private final int[] range = new int[3];

    /** The number of eigenvalues for one cell frequency. */
    private final int width;

    /** The kernel after its transform over the nodes, as [x, y][z][real or imaginary][width]. */
    private final double[][] table;

    /** The table after its transforms along z and y, as [ky][x][real or imaginary][width]. */
    private final double[] lines;

    private final double[][] scratch;
    private final double[] plane;
    private final double[] alongY;
    private final double[] alongX;

    SpectrumBuilder(
            CellKernel kernel,
            FourierAxis[] axes,
            EquispacedNodes nodes,
            boolean strain,
            boolean vector,
            Workers workers) {
        this.axes = axes.clone();
        this.workers = workers;
        Arrays.setAll(range, kernel::range);
        width = (strain ? 6 : 1) * nodes.period() * nodes.period() * nodes.period();
        dense = workers.perThread(worker -> Dense.create(vector));
        reciprocal = kernel instanceof CoulombKernel realPart && realPart.alpha() > 0
                ? workers.perThread(worker -> new ReciprocalSum(realPart, axes, nodes, strain, dense.get(worker)))
                : List.of();
        table = new double[(range[0] + 1) * offsets(1)][];
        List<KernelTransform> transforms = workers.perThread(worker -> new KernelTransform(nodes, dense.get(worker)));
        workers.forEach(
                table.length,
                (worker, line) -> table[line] = sample(kernel, nodes, strain, line, transforms.get(worker)));
        plane = new double[Math.multiplyExact(axes[0].stored() * axes[1].stored(), width)];
        lines = new double[axes[1].stored() * (range[0] + 1) * 2 * width];
        scratch = new double[workers.threads()][offsets(1) * 2 * width];
        alongY = phases(1, axes[1].lowestStored(), axes[1].stored());
        alongX = new double[axes[0].stored() * 2 * (range[0] + 1)];
        for (int i = 0; i < alongX.length; i += 2) {
            int x = i / 2 % (range[0] + 1);
            int kx = i / 2 / (range[0] + 1) + axes[0].lowestStored();
            alongX[i] = (x == 0 ? 1 : 2) * StrictMath.cos(axes[0].angle() * kx * x);
            alongX[i + 1] = 2 * StrictMath.sin(axes[0].angle() * kx * x);
        }
    }

    /** The transform along an axis for some frequencies, as [frequency][real or imaginary] × [offset][the same]. */
    private double[] phases(int axis, int first, int count) {
        int row = 2 * offsets(axis);
        double[] matrix = new double[2 * count * row];
        for (int i = 0; i < count * offsets(axis); i++) {
            int frequency = i / offsets(axis);
            int offset = i % offsets(axis);
            double phase = axes[axis].angle() * (first + frequency) * (offset - range[axis]);
            int at = 2 * frequency * row + 2 * offset;
            matrix[at] = StrictMath.cos(phase);
            matrix[at + 1] = StrictMath.sin(phase);
            matrix[at + row] = -matrix[at + 1];
            matrix[at + row + 1] = matrix[at];
        }
        return matrix;
    }

    private int offsets(int axis) {
        return 2 * range[axis] + 1;
    }

    private double[] sample(
            CellKernel kernel, EquispacedNodes nodes, boolean strain, int line, KernelTransform transform) {
        double[] steps = nodes.steps();
        int cube = steps.length * steps.length * steps.length;
        double[] values = new double[width];
        double[] result = new double[offsets(2) * 2 * width];
        for (int z = 0; z < offsets(2); z++) {
            kernel.sample(
                    new int[] {line / offsets(1), line % offsets(1) - range[1], z - range[2]}, steps, strain, values);
            for (int part = 0; part < width; part += cube) {
                transform.forward(values, part, result, 2 * z * width + part, width);
            }
        }
        return result;
    }

    /**
     * The spectrum of one z frequency, as [ky][kx][width] for the frequencies that the axes store. The next call
     * overwrites the array.
     */
    double[] plane(int kz) {
        int row = 2 * width;
        int line = (range[0] + 1) * row;
        double[] alongZ = phases(2, kz, 1);
        int columns = 2 * offsets(1);
        int stored = axes[0].stored();
        workers.forEach(range[0] + 1, (worker, x) -> {
            Dense own = dense.get(worker);
            double[] sums = scratch[worker];
            for (int y = 0; y < offsets(1); y++) {
                own.multiply(2, width, 2 * offsets(2), alongZ, 0, table[x * offsets(1) + y], 0, sums, y * row);
            }
            for (int part = 0; part < 2; part++) {
                int to = x * row + part * width;
                own.multiply(
                        axes[1].stored(),
                        width,
                        columns,
                        alongY,
                        part * columns,
                        2 * columns,
                        sums,
                        0,
                        lines,
                        to,
                        line);
            }
        });
        workers.forEach(axes[1].stored(), (worker, y) -> {
            int ky = y + axes[1].lowestStored();
            dense.get(worker)
                    .multiply(stored, width, 2 * (range[0] + 1), alongX, 0, lines, y * line, plane, y * stored * width);
            for (int x = 0; x < stored && !reciprocal.isEmpty(); x++) {
                reciprocal.get(worker).addTo(x + axes[0].lowestStored(), ky, kz, plane, (y * stored + x) * width);
            }
        });
        return plane;
    }
}
