package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.Dense;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/** What one thread does to a line of cells or frequencies of a {@link GridOperator}. */
final class LineWork {
    private final Axis[] axes;
    private final Spectrum spectrum;
    private final Spectrum strainSpectrum;
    private final Dense dense;
    private final AxisTransform[] transforms = new AxisTransform[3];
    private final NodeTransform nodes;
    private final NodeTransform strainNodes;
    private final int cube;
    private final int row;
    private final double[] cells;
    private final double[] frequencies;
    private final double[] transformed;

    LineWork(Axis[] axes, Expansion expansion, Spectrum spectrum, Spectrum strainSpectrum) {
        this.axes = axes.clone();
        this.spectrum = spectrum;
        this.strainSpectrum = strainSpectrum;
        dense = Dense.create(expansion.vector());
        cube = expansion.basis().cube();
        row = 2 * cube;
        Arrays.setAll(transforms, axis -> AxisTransform.create(axes[axis], cube, expansion.vector()));
        nodes = NodeTransform.ofCharges(expansion.basis(), new Equispaced(expansion.equispaced()), dense);
        strainNodes = NodeTransform.ofCharges(expansion.basis(), new Equispaced(expansion.virial()), dense);
        cells = new double[axes[2].cells() * row];
        frequencies = new double[Math.max(axes[0].frequencies(), axes[2].frequencies()) * row];
        transformed = new double[2 * Math.max(spectrum.cube(), strainSpectrum.cube())];
    }

    AxisTransform along(int axis) {
        return transforms[axis];
    }

    /** Transforms one column of cells into the planes. */
    void forwardZ(double[] charges, int[] slots, int column, double[][] planes) {
        Arrays.fill(cells, 0);
        for (int z = 0; z < axes[2].cells(); z++) {
            int slot = slots[column * axes[2].cells() + z];
            if (slot >= 0) {
                System.arraycopy(charges, slot * cube, cells, z * row, cube);
            }
        }
        transforms[2].forward(cells, 0, row, frequencies, 0, row);
        for (int kz = 0; kz < planes.length; kz++) {
            System.arraycopy(frequencies, (axes[2].half() + kz) * row, planes[kz], column * row, row);
        }
    }

    /** Adds one column of the planes' inverse transform, times a factor, to the cells' potentials. */
    void inverseZ(double[][] planes, int column, double factor, int[] slots, double[] locals) {
        Arrays.fill(frequencies, 0, axes[2].frequencies() * row, 0);
        for (int kz = 0; kz < planes.length; kz++) {
            dense.addScaled(row, multiplicity(kz), planes[kz], column * row, frequencies, (axes[2].half() + kz) * row);
        }
        transforms[2].inverse(frequencies, 0, row, cells, 0, row);
        for (int z = 0; z < axes[2].cells(); z++) {
            int slot = slots[column * axes[2].cells() + z];
            if (slot >= 0) {
                dense.addScaled(cube, factor, cells, z * row, locals, slot * cube);
            }
        }
    }

    /**
     * Finishes the transform of one line along x and tallies Σ spectrum × |w|², with the strain components in the upper
     * triangle of the virial. Unless only the energy is wanted, it transforms the product back in place.
     */
    void convolve(double[] lines, int ky, int kz, double[] eigenvalues, double[] strained, Output output, Tally tally) {
        Axis x = axes[0];
        int at = (ky + axes[1].half()) * row;
        int stride = axes[1].frequencies() * row;
        int signY = axes[1].sign(ky);
        boolean back = output != Output.ENERGY;
        transforms[0].forward(lines, at, stride, frequencies, 0, row);
        for (int kx = x.lowest(); kx <= x.half(); kx++) {
            int own = (kx + x.half()) * row;
            if (output == Output.FORCES) {
                strainNodes.forward(frequencies, own, transformed, x.sign(kx), signY);
                addStrain(strained, kx, ky, kz, tally);
            }
            nodes.forward(frequencies, own, transformed, x.sign(kx), signY);
            tally.addEnergy(multiplicity(kz)
                    * dense.weigh(spectrum.cube(), eigenvalues, spectrum.at(kx, ky), transformed, back));
            if (back) {
                nodes.inverse(transformed, x.sign(kx), signY, frequencies, own);
            }
        }
        if (back) {
            Arrays.fill(frequencies, 0, (x.lowest() + x.half()) * row, 0);
            transforms[0].inverse(frequencies, 0, row, lines, at, stride);
        }
    }

    private void addStrain(double[] strained, int kx, int ky, int kz, Tally tally) {
        int size = strainSpectrum.cube();
        for (int i = 0; i < 3; i++) {
            for (int j = i; j < 3; j++) {
                int at = strainSpectrum.at(kx, ky) + Moments.symmetric(i, j) * size;
                int sign = sign(i, kx, ky) * sign(j, kx, ky);
                tally.addVirial(i, j, sign * multiplicity(kz) * dense.weigh(size, strained, at, transformed, false));
            }
        }
    }

    private int sign(int axis, int kx, int ky) {
        return axis == 2 ? 1 : axes[axis].sign(axis == 0 ? kx : ky);
    }

    /** A plane stands for its negative too, unless it is its own. */
    private int multiplicity(int kz) {
        return 2 * kz % axes[2].period() == 0 ? 1 : 2;
    }
}
