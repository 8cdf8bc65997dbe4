package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.RealArray;
import org.ankh.kernel.RealArray.Strides;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Fourier transform along one cell dimension, for all nodes at once. A row has the real parts of its columns, then
 * their imaginary parts. Phases count from the middle cell in both implementations, as ranks on different processors
 * may each take another and add their results. An instance serves one thread.
 */
interface AxisTransform {
    /**
     * Up to about this period, a plain transform of scalars beats a fast one. Each lane of a vector adds as much again.
     */
    int LONGEST_DIRECT = 24;

    /**
     * From a row for each cell to a row for each frequency, or with {@code back} the adjoint, in which a repeated
     * frequency counts with the sum of its two rows.
     */
    void apply(boolean back, RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow);

    static AxisTransform create(Axis axis, int columns, Arithmetic arithmetic) {
        int lanes = arithmetic.lanes();
        return axis.period() <= LONGEST_DIRECT * lanes ? new Direct(axis, columns, lanes) : new Fast(axis, columns);
    }

    /** By the definition. */
    final class Direct implements AxisTransform {
        private final int vectors;
        private final CentredDft forward;
        private final CentredDft inverse;
        private Strides reads;
        private Strides writes;

        Direct(Axis axis, int columns, int lanes) {
            vectors = columns / lanes;
            forward = CentredDft.of(axis.cells(), axis.frequencies(), axis.angle());
            inverse = forward.adjoint();
            reads = new Strides(0, columns, lanes);
            writes = reads;
        }

        @Override
        public void apply(boolean back, RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
            reads = reads.withRow(inRow);
            writes = writes.withRow(outRow);
            out.transform(back ? inverse : forward, vectors, in, inAt, reads, outAt, writes);
        }
    }

    /** Through JTransforms, whose phases count from the first cell. */
    final class Fast implements AxisTransform {
        private final Axis axis;
        private final int columns;
        private final DoubleFFT_1D fft;
        private final double[] line;
        private final double[][] cos;
        private final double[][] sin;

        Fast(Axis axis, int columns) {
            this.axis = axis;
            this.columns = columns;
            fft = new DoubleFFT_1D(axis.period());
            line = new double[2 * axis.period()];
            // Column 1 of these has the phase of each frequency at the last cell.
            cos = CentredDft.wave(2, axis.frequencies(), axis.angle() * (axis.cells() - 1), false);
            sin = CentredDft.wave(2, axis.frequencies(), axis.angle() * (axis.cells() - 1), true);
        }

        @Override
        public void apply(boolean back, RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
            for (int column = 0; column < columns; column++) {
                Arrays.fill(line, 0);
                for (int row = 0; row < (back ? axis.frequencies() : axis.cells()); row++) {
                    int at = 2 * (back ? Math.floorMod(row - axis.half(), axis.period()) : row);
                    double re = in.get(inAt + row * inRow + column);
                    double im = in.get(inAt + row * inRow + column + columns);
                    line[at] += back ? cos[row][1] * re + sin[row][1] * im : re;
                    line[at + 1] += back ? cos[row][1] * im - sin[row][1] * re : im;
                }
                if (back) {
                    fft.complexInverse(line, false);
                } else {
                    fft.complexForward(line);
                }
                for (int row = 0; row < (back ? axis.cells() : axis.frequencies()); row++) {
                    int at = 2 * (back ? row : Math.floorMod(row - axis.half(), axis.period()));
                    double re = line[at];
                    double im = line[at + 1];
                    out.set(outAt + row * outRow + column, back ? re : cos[row][1] * re - sin[row][1] * im);
                    out.set(outAt + row * outRow + column + columns, back ? im : cos[row][1] * im + sin[row][1] * re);
                }
            }
        }
    }
}
