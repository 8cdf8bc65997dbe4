package org.ankh.fft;

import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.Dense;

/**
 * The Fourier transform over the three node dimensions, of one complex cube whose imaginary parts follow its real
 * parts. Padding and re-interpolation are folded into its matrices. An instance serves one thread.
 */
final class NodeTransform {
    private final Dense dense;
    private final int inputs;
    private final int outputs;
    private final int width;
    private final CentredDft forward;
    private final CentredDft inverse;

    /** The last axis is contiguous, so it is a product from the right: [real or imaginary input][node][2 × outputs]. */
    private final double[] lastForward;

    /** As [real or imaginary output][2 × outputs][node]. */
    private final double[] lastInverse;

    private final double[] lines;
    private final double[] planes;

    private NodeTransform(double[][] cos, double[][] sin, Dense dense) {
        this.dense = dense;
        outputs = cos.length;
        inputs = cos[0].length;
        width = Dense.padded(2 * outputs);
        lastForward = new double[2 * inputs * width];
        lastInverse = new double[4 * outputs * inputs];
        double[][] inverseCos = new double[inputs][outputs];
        double[][] inverseSin = new double[inputs][outputs];
        for (int j = 0; j < outputs; j++) {
            for (int i = 0; i < inputs; i++) {
                inverseCos[i][j] = cos[j][i];
                inverseSin[i][j] = -sin[j][i];
                for (int part = 0; part < 4; part++) {
                    double factor = part == 1 ? -sin[j][i] : part == 2 ? sin[j][i] : cos[j][i];
                    lastForward[(part / 2 * inputs + i) * width + part % 2 * outputs + j] = factor;
                    lastInverse[(part * outputs + j) * inputs + i] = factor;
                }
            }
        }
        forward = new CentredDft(cos, sin);
        inverse = new CentredDft(inverseCos, inverseSin);
        lines = new double[inputs * inputs * width];
        planes = new double[2 * inputs * outputs * outputs];
    }

    /** From the Chebyshev nodes, through the equispaced ones. */
    static NodeTransform ofCharges(Chebyshev basis, Equispaced nodes, Dense dense) {
        double[][] matrix = nodes.reinterpolation(basis);
        double[][][] tables = new double[2][nodes.period()][basis.order()];
        for (int part = 0; part < 2; part++) {
            double[][] wave = CentredDft.wave(nodes.order(), nodes.period(), 2 * Math.PI / nodes.period(), part == 1);
            for (int j = 0; j < nodes.period(); j++) {
                for (int node = 0; node < nodes.order(); node++) {
                    dense.addScaled(basis.order(), wave[j][node], matrix[node], 0, tables[part][j], 0);
                }
            }
        }
        return new NodeTransform(tables[0], tables[1], dense);
    }

    /** From the differences between equispaced nodes. */
    static NodeTransform ofKernel(Equispaced nodes, Dense dense) {
        int period = nodes.period();
        double angle = 2 * Math.PI / period;
        return new NodeTransform(
                CentredDft.wave(period, period, angle, false), CentredDft.wave(period, period, angle, true), dense);
    }

    /** Transforms the cube at {@code in[at]} into {@code out}. A sign of −1 reverses the frequencies of that axis. */
    void forward(double[] in, int at, double[] out, int signX, int signY) {
        int square = inputs * inputs;
        int plane = outputs * outputs;
        dense.multiply(square, width, inputs, in, at, inputs, 1, lastForward, 0, width, lines, 0, width, false);
        dense.multiply(
                square,
                width,
                inputs,
                in,
                at + square * inputs,
                inputs,
                1,
                lastForward,
                inputs * width,
                width,
                lines,
                0,
                width,
                true);
        for (int i = 0; i < inputs; i++) {
            dense.transform(
                    forward,
                    outputs,
                    lines,
                    i * inputs * width,
                    width,
                    outputs,
                    planes,
                    i * plane + start(signY, outputs),
                    signY * outputs,
                    inputs * plane);
        }
        dense.transform(
                forward,
                plane,
                planes,
                0,
                plane,
                inputs * plane,
                out,
                start(signX, plane),
                signX * plane,
                outputs * plane);
    }

    /** The adjoint of {@link #forward}. */
    void inverse(double[] in, int signX, int signY, double[] out, int at) {
        int square = inputs * inputs;
        int plane = outputs * outputs;
        dense.transform(
                inverse,
                plane,
                in,
                start(signX, plane),
                signX * plane,
                outputs * plane,
                planes,
                0,
                plane,
                inputs * plane);
        for (int i = 0; i < inputs; i++) {
            dense.transform(
                    inverse,
                    outputs,
                    planes,
                    i * plane + start(signY, outputs),
                    signY * outputs,
                    inputs * plane,
                    lines,
                    i * inputs * width,
                    width,
                    outputs);
        }
        for (int part = 0; part < 2; part++) {
            dense.multiply(
                    square,
                    inputs,
                    2 * outputs,
                    lines,
                    0,
                    width,
                    1,
                    lastInverse,
                    2 * part * outputs * inputs,
                    inputs,
                    out,
                    at + part * square * inputs,
                    inputs,
                    false);
        }
    }

    private int start(int sign, int row) {
        return sign > 0 ? 0 : (outputs - 1) * row;
    }
}
