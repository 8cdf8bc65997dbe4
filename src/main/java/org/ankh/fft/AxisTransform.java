package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.Dense;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Fourier transform along one cell dimension, for all nodes at once. A row has the real parts of its columns, then
 * their imaginary parts. Each frequency may carry a phase of its own, which the inverse removes. An instance serves one
 * thread.
 */
interface AxisTransform {
    /**
     * Up to about this period, a plain transform that is vectorised across the nodes beats a fast one for each node.
     */
    int LONGEST_DIRECT = 100;

    /** From a row for each cell to a row for each frequency. */
    void forward(double[] in, int inAt, int inRow, double[] out, int outAt, int outRow);

    /** The adjoint. The row of a repeated frequency must be zero. */
    void inverse(double[] in, int inAt, int inRow, double[] out, int outAt, int outRow);

    static AxisTransform create(Axis axis, int columns, boolean vector) {
        return vector && axis.period() <= LONGEST_DIRECT
                ? new Direct(axis, columns, Dense.create(true))
                : new Fast(axis, columns);
    }

    /** By the definition. */
    final class Direct implements AxisTransform {
        private final int columns;
        private final Dense dense;
        private final CentredDft forward;
        private final CentredDft inverse;

        Direct(Axis axis, int columns, Dense dense) {
            this.columns = columns;
            this.dense = dense;
            forward = CentredDft.of(axis.cells(), axis.frequencies(), axis.angle());
            inverse = CentredDft.of(axis.frequencies(), axis.cells(), -axis.angle());
        }

        @Override
        public void forward(double[] in, int inAt, int inRow, double[] out, int outAt, int outRow) {
            dense.transform(forward, columns, in, inAt, inRow, columns, out, outAt, outRow, columns);
        }

        @Override
        public void inverse(double[] in, int inAt, int inRow, double[] out, int outAt, int outRow) {
            dense.transform(inverse, columns, in, inAt, inRow, columns, out, outAt, outRow, columns);
        }
    }

    /** Through JTransforms. */
    final class Fast implements AxisTransform {
        private final Axis axis;
        private final int columns;
        private final DoubleFFT_1D fft;
        private final double[] line;

        Fast(Axis axis, int columns) {
            this.axis = axis;
            this.columns = columns;
            fft = new DoubleFFT_1D(axis.period());
            line = new double[2 * axis.period()];
        }

        @Override
        public void forward(double[] in, int inAt, int inRow, double[] out, int outAt, int outRow) {
            for (int column = 0; column < columns; column++) {
                Arrays.fill(line, 0);
                for (int cell = 0; cell < axis.cells(); cell++) {
                    take(in, inAt + cell * inRow + column, cell);
                }
                fft.complexForward(line);
                for (int k = -axis.half(); k <= axis.half(); k++) {
                    give(Math.floorMod(k, axis.period()), out, outAt + (k + axis.half()) * outRow + column);
                }
            }
        }

        @Override
        public void inverse(double[] in, int inAt, int inRow, double[] out, int outAt, int outRow) {
            for (int column = 0; column < columns; column++) {
                for (int k = axis.lowest(); k <= axis.half(); k++) {
                    take(in, inAt + (k + axis.half()) * inRow + column, Math.floorMod(k, axis.period()));
                }
                fft.complexInverse(line, false);
                for (int cell = 0; cell < axis.cells(); cell++) {
                    give(cell, out, outAt + cell * outRow + column);
                }
            }
        }

        private void take(double[] in, int at, int index) {
            line[2 * index] = in[at];
            line[2 * index + 1] = in[at + columns];
        }

        private void give(int index, double[] out, int at) {
            out[at] = line[2 * index];
            out[at + columns] = line[2 * index + 1];
        }
    }
}
