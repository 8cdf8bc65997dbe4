package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.RealArray;
import org.ankh.kernel.RealArray.Strides;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Fourier transform along one axis of the grid of cells, for all nodes at once. Its data have a row for each cell
 * or frequency, and a column for each node. A row holds the real parts of its columns, and then their imaginary parts.
 * Phases count from the middle cell in both implementations, because ranks on different processors may choose
 * differently and still add their results. An instance serves one thread.
 */
interface AxisTransform {
    /** On scalars, the direct transform beats an FFT up to about this period. On vectors, multiply by the lanes. */
    int LONGEST_DIRECT = 24;

    /**
     * From a row for each cell to a row for each frequency, or with {@code back} the adjoint, in which a repeated
     * frequency counts with the sum of its two rows.
     */
    void apply(boolean back, RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow);

    static AxisTransform create(FourierAxis axis, int columns, Arithmetic arithmetic) {
        int lanes = arithmetic.lanes();
        return axis.period() <= LONGEST_DIRECT * lanes ? new Direct(axis, columns, lanes) : new Fast(axis, columns);
    }

    /** The direct transform, as a matrix product that is vectorised across the columns. */
    final class Direct implements AxisTransform {
        private final int vectors;
        private final CentredDft forward;
        private final CentredDft inverse;
        private Strides reads;
        private Strides writes;

        Direct(FourierAxis axis, int columns, int lanes) {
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

    /** The FFT of JTransforms, one column at a time. Its phases count from the first cell, and are shifted here. */
    final class Fast implements AxisTransform {
        private final FourierAxis axis;
        private final int columns;
        private final DoubleFFT_1D fft;
        private final double[] line;
        private final double[][] cos;
        private final double[][] sin;

        Fast(FourierAxis axis, int columns) {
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
