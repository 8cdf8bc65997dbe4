package org.ankh.fft;

import org.ankh.kernel.CentredDft;
import org.ankh.kernel.Dense;

/**
 * The Fourier transform of the kernel over the differences between equispaced nodes, from a real cube to a complex one.
 * {@link SpectrumBuilder} applies it to each offset between cells. An instance serves one thread.
 */
final class KernelTransform {
    private final Dense dense;
    private final int period;

    /**
     * The transform along one axis, as a matrix of [frequency][real or imaginary] × [real or imaginary][difference].
     */
    private final double[] matrix;

    /** The matrix again, as [real or imaginary result][real or imaginary][difference][frequency]. */
    private final double[] transposed;

    private final double[] planes;
    private final double[] lines;

    KernelTransform(EquispacedNodes nodes, Dense dense) {
        this.dense = dense;
        period = nodes.period();
        double[][] cos = CentredDft.wave(period, period, 2 * Math.PI / period, false);
        double[][] sin = CentredDft.wave(period, period, 2 * Math.PI / period, true);
        matrix = new double[4 * period * period];
        transposed = new double[matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            int frequency = i / (4 * period);
            int part = i / period % 4;
            int node = i % period;
            matrix[i] = part == 1 ? sin[frequency][node] : part == 2 ? -sin[frequency][node] : cos[frequency][node];
            transposed[(part * period + node) * period + frequency] = matrix[i];
        }
        planes = new double[2 * period * period * period];
        lines = new double[planes.length];
    }

    /** Writes the real parts at {@code to}, and the imaginary ones {@code imaginary} further on. */
    void forward(double[] in, int at, double[] out, int to, int imaginary) {
        int plane = period * period;
        dense.multiply(2 * period, plane, period, matrix, 0, 2 * period, in, at, planes, 0, plane);
        for (int x = 0; x < period; x++) {
            dense.multiply(2 * period, period, 2 * period, matrix, 0, planes, 2 * x * plane, lines, 2 * x * plane);
        }
        for (int part = 0; part < 2; part++) {
            dense.multiply(
                    plane, period, 2 * period, lines, 0, transposed, 2 * part * plane, out, to + part * imaginary);
        }
    }
}
