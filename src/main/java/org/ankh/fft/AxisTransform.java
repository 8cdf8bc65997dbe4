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

    /** From a row for each cell to a row for each frequency. */
    void forward(RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow);

    /** The adjoint. A repeated frequency counts with the sum of its two rows. */
    void inverse(RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow);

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
        public void forward(RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
            reads = reads.withRow(inRow);
            writes = writes.withRow(outRow);
            out.transform(forward, vectors, in, inAt, reads, outAt, writes);
        }

        @Override
        public void inverse(RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
            reads = reads.withRow(inRow);
            writes = writes.withRow(outRow);
            out.transform(inverse, vectors, in, inAt, reads, outAt, writes);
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
        public void forward(RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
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
        public void inverse(RealArray in, int inAt, int inRow, RealArray out, int outAt, int outRow) {
            for (int column = 0; column < columns; column++) {
                Arrays.fill(line, 0);
                for (int k = -axis.half(); k <= axis.half(); k++) {
                    take(in, inAt + (k + axis.half()) * inRow + column, Math.floorMod(k, axis.period()));
                }
                fft.complexInverse(line, false);
                for (int cell = 0; cell < axis.cells(); cell++) {
                    give(cell, out, outAt + cell * outRow + column);
                }
            }
        }

        private void take(RealArray in, int at, int index) {
            line[2 * index] += in.get(at);
            line[2 * index + 1] += in.get(at + columns);
        }

        private void give(int index, RealArray out, int at) {
            out.set(at, line[2 * index]);
            out.set(at + columns, line[2 * index + 1]);
        }
    }
}
