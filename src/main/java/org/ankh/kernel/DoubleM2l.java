package org.ankh.kernel;

import java.util.Arrays;

/** M2L in double precision, on the dense products. */
final class DoubleM2l extends M2lKernel {
    static final int BAND = 8;

    private final CompressedMultipoles multipoles;
    private final Dense dense;
    private final int stride;
    private final double[] folded;
    private final double[] sums;
    private double[] signs = new double[0];
    private int images;

    DoubleM2l(CompressedMultipoles multipoles, Dense dense) {
        this.multipoles = multipoles;
        this.dense = dense;
        stride = multipoles.stride();
        folded = new double[IMAGES * ROWS * stride];
        sums = new double[SUMS * ROWS * stride];
    }

    @Override
    public void setSigns(double[] newSigns, int newImages) {
        signs = newSigns;
        images = newImages;
    }

    @Override
    public void clear(int count) {
        Arrays.fill(sums, 0, count * ROWS * stride, 0);
    }

    @Override
    public void fold(int row, int[] slots, int components) {
        for (int g = 0; g < images; g++) {
            int at = (g * ROWS + row) * stride;
            Arrays.fill(folded, at, at + components, 0);
            dense.addProducts(
                    components, 1, signs, g * stride, multipoles.doubles, multipoles.at(slots[g]), folded, at);
        }
        dense.hadamard(images, components, folded, row * stride, ROWS * stride);
    }

    @Override
    public void multiply(Staircase operator, int character, int sum, int rows) {
        for (int band = 0, at = 0; band < operator.widths.length; at += BAND * operator.widths[band++]) {
            if (operator.widths[band] > 0) {
                dense.multiply(
                        rows,
                        BAND,
                        operator.widths[band],
                        folded,
                        character * ROWS * stride,
                        stride,
                        1,
                        operator.doubles,
                        at,
                        BAND,
                        sums,
                        sum * ROWS * stride + band * BAND,
                        stride,
                        true);
            }
        }
    }

    @Override
    public void unfold(int row, int firstSum, int components, double[] factors, double[] results, int[] targets) {
        int at = (firstSum * ROWS + row) * stride;
        dense.hadamard(images, components, sums, at, ROWS * stride);
        for (int g = 0; g < images; g++) {
            if (targets[g] >= 0) {
                dense.addProducts(
                        components, factors[g], signs, g * stride, sums, at + g * ROWS * stride, results, targets[g]);
            }
        }
    }
}
