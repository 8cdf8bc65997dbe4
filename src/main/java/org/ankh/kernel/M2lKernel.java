package org.ankh.kernel;

/**
 * The arithmetic of M2L for a few families, with the buffers of one thread. Sources that are mirror images are
 * <em>folded</em> into their sums with all combinations of signs (a Walsh–Hadamard transform). Each such sum, or
 * <em>character</em>, then takes one operator where each of the images would have taken one for every target.
 */
public final class M2lKernel {
    /** The most families at once. */
    public static final int ROWS = 32;

    /** The most mirror images, and so characters, of a cell. */
    public static final int IMAGES = 8;

    /** The most sums that a family can have. */
    public static final int SUMS = 3 * IMAGES;

    /** Below this relative accuracy, rounding to single precision would show. */
    public static final double FINEST_SINGLE = 2e-7;

    private final CompressedMultipoles multipoles;
    private final int stride;
    private final int plane;
    private final RealArray folded;
    private final RealArray sums;
    private final RealArray signs;
    private int images;

    public M2lKernel(CompressedMultipoles multipoles) {
        this.multipoles = multipoles;
        stride = multipoles.stride();
        plane = ROWS * stride;
        folded = multipoles.arithmetic.array(IMAGES * plane);
        sums = multipoles.arithmetic.array(SUMS * plane);
        signs = multipoles.arithmetic.array(IMAGES * stride);
    }

    /** Sets the sign of each component in each mirror image, as images × stride. */
    public void setSigns(double[] newSigns, int newImages) {
        images = newImages;
        signs.load(0, images * stride, newSigns, 0);
    }

    /** Sets the first sums of all rows to zero. */
    public void clear(int count) {
        sums.fill(0, count * plane, 0);
    }

    /** Folds the first components of the images at some slots into a row. Slots beyond the images must be −1. */
    public void fold(int row, int[] slots, int components) {
        for (int g = 0; g < images; g += 4) {
            folded.foldFour(g * plane + row * stride, plane, components, multipoles.operands, slots, g, signs, stride);
        }
        hadamard(folded, row * stride, components, 4);
    }

    /** The stages of the transform over the images, from one bit of their numbers up. */
    private void hadamard(RealArray values, int at, int components, int lowestBit) {
        for (int bit = lowestBit; bit < images; bit *= 2) {
            for (int g = 0; g < images; g++) {
                if ((g & bit) == 0) {
                    int first = at + g * plane;
                    values.butterfly(components, 1, values, first, first + bit * plane, first, first + bit * plane);
                }
            }
        }
    }

    /** Adds the operator's image of one character of the first rows to one of their sums. */
    public void multiply(StaircaseMatrix operator, int character, int sum, int rows) {
        int band = operator.band;
        for (int i = 0, at = 0; i < operator.widths.length; at += band * operator.widths[i++]) {
            // Rows beyond those in use hold old values, which nobody reads.
            for (int row = 0; row < rows * stride && operator.widths[i] > 0; row += 4 * stride) {
                int to = sum * plane + row + i * band;
                sums.addBand(to, stride, folded, character * plane + row, operator.entries, at, operator.widths[i]);
            }
        }
    }

    /**
     * Undoes the folding of a row's sums from {@code firstSum} on, one for each character, except for a division by the
     * number of images. The first components of image g are added, times {@code factors[g]}, at {@code targets[g]}
     * unless that is negative.
     */
    public void unfold(int row, int firstSum, int components, double[] factors, double[] results, int[] targets) {
        int at = firstSum * plane + row * stride;
        hadamard(sums, at, components, 1);
        for (int g = 0; g < images; g++) {
            if (targets[g] >= 0) {
                sums.addProductsTo(at + g * plane, components, factors[g], signs, g * stride, results, targets[g]);
            }
        }
    }
}
