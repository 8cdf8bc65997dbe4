package org.ankh.fft;

import java.util.Arrays;
import org.ankh.comm.Workers;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.Dense;

/**
 * Diagonalises the six-dimensional Toeplitz operator, one plane of cell frequencies at a time. The kernel is even, so
 * the spectrum is real and offsets with negative x need not be sampled. On a periodic grid, Ewald's split leaves a real
 * part only a few cells wide, so the cost for each frequency does not grow with the grid.
 */
final class SpectrumBuilder {
    private final Axis[] axes;
    private final Workers workers;
    private final Dense[] dense;
    private final ReciprocalSum[] reciprocal;
    private final int[] range = new int[3];

    /** The values that one cell frequency has. */
    private final int width;

    /** The kernel after its transform over the nodes, as [x, y][z][real or imaginary][width]. */
    private final double[][] table;

    /** The table after its transforms along z and y, as [ky][x][real or imaginary][width]. */
    private final double[] lines;

    private final double[][] scratch;
    private final CentredDft alongY;
    private final double[] alongX;

    SpectrumBuilder(CellKernel kernel, Axis[] axes, Equispaced nodes, boolean strain, boolean vector, Workers workers) {
        this.axes = axes.clone();
        this.workers = workers;
        Arrays.setAll(range, kernel::range);
        width = (strain ? 6 : 1) * nodes.period() * nodes.period() * nodes.period();
        dense = new Dense[workers.threads()];
        Arrays.setAll(dense, worker -> Dense.create(vector));
        if (kernel instanceof CoulombKernel realPart && realPart.alpha() > 0) {
            reciprocal = new ReciprocalSum[dense.length];
            Arrays.setAll(reciprocal, worker -> new ReciprocalSum(realPart, axes, nodes, strain, dense[worker]));
        } else {
            reciprocal = new ReciprocalSum[0];
        }
        table = new double[(range[0] + 1) * offsets(1)][];
        NodeTransform[] transforms = new NodeTransform[dense.length];
        Arrays.setAll(transforms, worker -> NodeTransform.ofKernel(nodes, dense[worker]));
        workers.forEach(
                table.length, (worker, line) -> table[line] = sample(kernel, nodes, strain, line, transforms[worker]));
        lines = new double[axes[1].frequencies() * (range[0] + 1) * 2 * width];
        scratch = new double[dense.length][(offsets(1) + 1) * 2 * width];
        alongY = CentredDft.of(offsets(1), axes[1].frequencies(), axes[1].angle());
        alongX = new double[axes[0].stored() * 2 * (range[0] + 1)];
        for (int i = 0; i < alongX.length; i += 2) {
            int x = i / 2 % (range[0] + 1);
            int kx = i / 2 / (range[0] + 1) + axes[0].lowestStored();
            alongX[i] = (x == 0 ? 1 : 2) * StrictMath.cos(axes[0].angle() * kx * x);
            alongX[i + 1] = 2 * StrictMath.sin(axes[0].angle() * kx * x);
        }
    }

    private int offsets(int axis) {
        return 2 * range[axis] + 1;
    }

    private double[] sample(CellKernel kernel, Equispaced nodes, boolean strain, int line, NodeTransform transform) {
        double[] steps = nodes.steps();
        int cube = steps.length * steps.length * steps.length;
        double[] values = new double[width];
        double[] complex = new double[2 * cube];
        double[] transformed = new double[2 * cube];
        double[] result = new double[offsets(2) * 2 * width];
        for (int z = 0; z < offsets(2); z++) {
            kernel.sample(
                    new int[] {line / offsets(1), line % offsets(1) - range[1], z - range[2]}, steps, strain, values);
            for (int part = 0; part < width; part += cube) {
                System.arraycopy(values, part, complex, 0, cube);
                transform.forward(complex, 0, transformed, 1, 1);
                System.arraycopy(transformed, 0, result, 2 * z * width + part, cube);
                System.arraycopy(transformed, cube, result, (2 * z + 1) * width + part, cube);
            }
        }
        return result;
    }

    /** Writes the spectrum of one z frequency, as [ky][kx][width] for the frequencies that the axes store. */
    void fill(int kz, double[] plane) {
        int row = 2 * width;
        int line = (range[0] + 1) * row;
        // Two outputs have the indices ±1/2, so twice the angle gives ±kz. The spare row takes the one for −kz.
        CentredDft alongZ = CentredDft.of(offsets(2), 2, 2 * axes[2].angle() * kz);
        workers.forEach(range[0] + 1, (worker, x) -> {
            int spare = offsets(1) * row;
            for (int y = 0; y < offsets(1); y++) {
                dense[worker].transform(
                        alongZ,
                        width,
                        table[x * offsets(1) + y],
                        0,
                        row,
                        width,
                        scratch[worker],
                        spare,
                        y * row - spare,
                        width);
            }
            dense[worker].transform(alongY, width, scratch[worker], 0, row, width, lines, x * row, line, width);
        });
        int stored = axes[0].stored();
        workers.forEach(axes[1].stored(), (worker, y) -> {
            int ky = y + axes[1].lowestStored();
            dense[worker].multiply(
                    stored,
                    width,
                    2 * (range[0] + 1),
                    alongX,
                    0,
                    lines,
                    (ky + axes[1].half()) * line,
                    plane,
                    y * stored * width);
            for (int x = 0; x < stored && reciprocal.length > 0; x++) {
                reciprocal[worker].addTo(x + axes[0].lowestStored(), ky, kz, plane, (y * stored + x) * width);
            }
        });
    }
}
