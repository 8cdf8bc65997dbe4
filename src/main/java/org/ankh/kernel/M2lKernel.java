package org.ankh.kernel;

/**
 * The arithmetic of M2L for a few families, with the buffers of one thread. Sources that are mirror images are
 * <em>folded</em> into their sums with all combinations of signs (a Walsh–Hadamard transform). Each such sum, or
 * <em>character</em>, then takes one operator where each of the images would have taken one for every target.
 */
public abstract class M2lKernel {
    /** The most families at once. */
    public static final int ROWS = 32;

    /** The most mirror images, and so characters, of a cell. */
    public static final int IMAGES = 8;

    /** The most sums that a family can have. */
    public static final int SUMS = 3 * IMAGES;

    /** Below this relative accuracy, rounding to single precision would show. */
    public static final double FINEST_SINGLE = 2e-7;

    M2lKernel() {}

    /** Single precision needs the vector kernels. */
    public static M2lKernel create(CompressedMultipoles multipoles, boolean vector, boolean single) {
        return single ? VectorSingleM2l.create(multipoles) : new DoubleM2l(multipoles, Dense.create(vector));
    }

    /** The rows in a band of the operators. The stride of the multipoles must be a multiple of it. */
    public static int band(boolean single) {
        return single ? VectorSingleM2l.band() : DoubleM2l.BAND;
    }

    /** An operator for these kernels from a square matrix, less what is below a threshold. */
    public static Staircase operator(double[] matrix, int size, double threshold, boolean single) {
        return new Staircase(matrix, size, band(single), threshold, single);
    }

    /** Sets the sign of each component in each mirror image, as images × stride. */
    public abstract void setSigns(double[] signs, int images);

    /** Sets the first sums of all rows to zero. */
    public abstract void clear(int sums);

    /** Folds the first components of the images at some slots into a row. Slots beyond the images must be −1. */
    public abstract void fold(int row, int[] slots, int components);

    /** Adds the operator's image of one character of the first rows to one of their sums. */
    public abstract void multiply(Staircase operator, int character, int sum, int rows);

    /**
     * Undoes the folding of a row's sums from {@code firstSum} on, one for each character, except for a division by the
     * number of images. The first components of image g are added, times {@code factors[g]}, at {@code targets[g]}
     * unless that is negative.
     */
    public abstract void unfold(
            int row, int firstSum, int components, double[] factors, double[] results, int[] targets);
}
