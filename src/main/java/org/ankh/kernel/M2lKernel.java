package org.ankh.kernel;

/**
 * The arithmetic of the FMM's M2L for a batch of families, with the buffers of one thread. Each family has a
 * <em>row</em> of the buffers.
 *
 * <p>Source cells that are mirror images are <em>folded</em>: added with every combination of signs, which is a
 * Walsh–Hadamard transform. Each such sum, or <em>character</em>, then takes one operator, where each of the images
 * would have taken one for every target.
 */
public final class M2lKernel {
    /** The most families at once. */
    public static final int ROWS = 32;

    /** The most mirror images, and so characters, of a cell. */
    public static final int IMAGES = 8;

    /** The most sums that a family can have: one for each target, plain and with the virial's two weightings. */
    public static final int SUMS = 3 * IMAGES;

    /** Below this relative accuracy, rounding to single precision would show. */
    public static final double FINEST_SINGLE = 2e-7;

    private final int stride;
    private final int plane;
    private final RealArray folded;
    private final RealArray sums;
    private final RealArray signs;
    private int images;

    /** For compressed multipoles that lie {@code stride} apart, a multiple of the {@link Arithmetic#band}. */
    public M2lKernel(Arithmetic arithmetic, int stride) {
        this.stride = stride;
        // Without the extra band, the images would lie a multiple of 4 KiB apart and share a set of the cache.
        plane = ROWS * stride + arithmetic.band();
        folded = arithmetic.array(IMAGES * plane);
        sums = arithmetic.array(SUMS * plane);
        signs = arithmetic.array(IMAGES * stride);
    }

    /** Sets the sign that each mirror image gives each component, as [image][component]. */
    public void setSigns(double[][] newSigns) {
        images = newSigns.length;
        signs.fill(0, IMAGES * stride, 0);
        for (int g = 0; g < images; g++) {
            signs.load(g * stride, newSigns[g].length, newSigns[g], 0);
        }
    }

    /** Sets the first sums of all rows to zero. */
    public void clear(int count) {
        sums.fill(0, count * plane, 0);
    }

    /**
     * Folds the first components of the multipoles at some slots, one for each image, into a row. The multipole of slot
     * s starts at (s + 1) × stride. Empty cells, and entries beyond the images, have the slot −1, whose multipole must
     * be zero.
     */
    public void fold(int row, RealArray multipoles, int[] slots, int components) {
        for (int g = 0; g < images; g += 4) {
            folded.foldFour(g * plane + row * stride, plane, components, multipoles, slots, g, signs, stride);
        }
    }

    /** Completes the folding of the first rows. */
    public void finishFolding(int rows) {
        hadamard(folded, 0, rows * stride, 4);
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

    /** Multiplies one character of the first rows by an operator, and adds the product to one of their sums. */
    public void multiply(StaircaseMatrix operator, int character, int sum, int rows) {
        int band = operator.band;
        RealArray entries = operator.entries.values();
        for (int i = 0, at = 0; i < operator.widths.length; at += band * operator.widths[i++]) {
            // Rows beyond those in use hold old values, which nobody reads.
            for (int row = 0; row < rows * stride && operator.widths[i] > 0; row += 4 * stride) {
                int to = sum * plane + row + i * band;
                sums.addBand(to, stride, folded, character * plane + row, entries, at, operator.widths[i]);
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
