package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.RealArray;
import org.ankh.kernel.RealArray.Strides;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Fourier transform along one cell dimension, for all nodes at once. A row has the real parts of its columns, then
 * their imaginary parts. Each frequency may carry a phase of its own, which the inverse removes. An instance serves one
 * thread.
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

    /** Through JTransforms. */
    record Fast(Axis axis, int columns, DoubleFFT_1D fft, double[] line) implements AxisTransform {
        Fast(Axis axis, int columns) {
            this(axis, columns, new DoubleFFT_1D(axis.period()), new double[2 * axis.period()]);
        }

        @Override
        public void apply(boolean back, RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
            for (int column = 0; column < columns; column++) {
                Arrays.fill(line, 0);
                for (int row = 0; row < (back ? axis.frequencies() : axis.cells()); row++) {
                    int at = 2 * (back ? Math.floorMod(row - axis.half(), axis.period()) : row);
                    line[at] += in.get(inAt + row * inRow + column);
                    line[at + 1] += in.get(inAt + row * inRow + column + columns);
                }
                if (back) {
                    fft.complexInverse(line, false);
                } else {
                    fft.complexForward(line);
                }
                for (int row = 0; row < (back ? axis.cells() : axis.frequencies()); row++) {
                    int at = 2 * (back ? row : Math.floorMod(row - axis.half(), axis.period()));
                    out.set(outAt + row * outRow + column, line[at]);
                    out.set(outAt + row * outRow + column + columns, line[at + 1]);
                }
            }
        }
    }
}
