package org.ankh.fft;

import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.CentredDft;
import org.ankh.kernel.RealArray;
import org.ankh.kernel.RealArray.Strides;

/**
 * The innermost step of a {@link GridOperator}: the Fourier transform over the three node dimensions, the product with
 * a spectrum, and the transform back. Each lane of a vector takes one cell frequency. The padding, and the change from
 * Chebyshev to equispaced nodes, are part of the transform's matrices. The work goes through one slice of x frequencies
 * at a time, which stays in cache. An instance serves one thread.
 */
final class NodeTransform {
    private final int order;
    private final int period;
    private final int lanes;
    private final CentredDft forward;
    private final CentredDft inverse;

    /** The strides of the buffers, each named for its buffer and for the axis that is being transformed. */
    private final Strides cubeX;

    private final Strides planesX;
    private final Strides planesY;
    private final Strides linesY;
    private final Strides linesZ;
    private final Strides sliceZ;

    /** As [x frequency][real or imaginary][y node][z node]. */
    private final RealArray planes;

    /** As [y frequency][real or imaginary][z node]. */
    private final RealArray lines;

    /** As [real or imaginary][y frequency][z frequency], twice, and then a vector of sums for each spectrum. */
    private final RealArray slice;

    /** The values in the real part of a slice. */
    private final int area;

    /** The transform from the Chebyshev nodes, through the equispaced nodes, to their frequencies. */
    NodeTransform(Chebyshev basis, EquispacedNodes nodes, Arithmetic arithmetic) {
        order = basis.order();
        period = nodes.period();
        lanes = arithmetic.lanes();
        double[][] matrix = nodes.reinterpolation(basis);
        forward = new CentredDft(table(matrix, false), table(matrix, true));
        inverse = forward.adjoint();
        int plane = planeStride(order) * lanes;
        int line = order * lanes;
        area = period * period * lanes;
        cubeX = new Strides(plane, order * plane, lanes);
        planesX = new Strides(2 * plane, plane, lanes);
        planesY = new Strides(line, plane, lanes);
        linesY = new Strides(2 * line, line, lanes);
        linesZ = new Strides(lanes, line, 2 * line);
        sliceZ = new Strides(lanes, area, period * lanes);
        planes = arithmetic.array(2 * period * plane);
        lines = arithmetic.array(2 * period * line);
        slice = arithmetic.array(4 * area + 6 * lanes);
    }

    private double[][] table(double[][] matrix, boolean sine) {
        double[][] wave = CentredDft.wave(matrix.length, period, 2 * Math.PI / period, sine);
        double[][] table = new double[period][order];
        for (int j = 0; j < period; j++) {
            for (int i = 0; i < order * matrix.length; i++) {
                table[j][i % order] += wave[j][i / order] * matrix[i / order][i % order];
            }
        }
        return table;
    }

    /** The vectors from one x node of a cube to the next. An odd number spreads them over the sets of a cache. */
    static int planeStride(int order) {
        return order * order | 1;
    }

    /**
     * Sums spectrum × |w|² in each lane, for consecutive spectra. With {@code back}, it replaces the cubes with the
     * inverse transform of spectrum × w, for which there must be one spectrum.
     *
     * @param cubes as [real or imaginary][x node][y node][z node][lane], with {@link #planeStride}
     */
    void convolve(RealArray cubes, RealArray spectra, int at, int count, boolean back) {
        slice.fill(4 * area, count * lanes, 0);
        planes.transform(forward, order * order, cubes, 0, cubeX, 0, planesX);
        for (int x = 0; x < period; x++) {
            lines.transform(forward, order, planes, x * planesX.row(), planesY, 0, linesY);
            slice.transform(forward, period, lines, 0, linesZ, 0, sliceZ);
            for (int i = 0; i < count; i++) {
                slice.weigh(
                        area, spectra, at + (i * period + x) * area, 0, count > 1 ? 2 * area : 0, 4 * area + i * lanes);
            }
            if (back) {
                lines.transform(inverse, period, slice, 0, sliceZ, 0, linesZ);
                planes.transform(inverse, order, lines, 0, linesY, x * planesX.row(), planesY);
            }
        }
        if (back) {
            cubes.transform(inverse, order * order, planes, 0, planesX, 0, cubeX);
        }
    }

    /** The sum of spectrum × |w|² that the last {@link #convolve} found, for one spectrum and one lane. */
    double sum(int spectrum, int lane) {
        return slice.get(4 * area + spectrum * lanes + lane);
    }
}
