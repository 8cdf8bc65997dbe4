package org.ankh.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.FMA;
import static jdk.incubator.vector.VectorOperators.MUL;
import static jdk.incubator.vector.VectorOperators.SUB;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** M2L in single precision, on the Vector API. Its rounding is below all but the finest compressions. */
final class VectorSingleM2l extends M2lKernel {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final Class<? extends FloatVector> EXACT =
            FloatVector.zero(S).getClass();
    private static final int LANES = S.length();
    private static final int BAND = 2 * LANES;
    private static final int ORIGIN = Staircase.ORIGIN;

    private final CompressedMultipoles multipoles;
    private final int stride;
    private final int plane;
    private final float[] folded;
    private final float[] sums;
    private final float[] signs;
    private int images;

    private VectorSingleM2l(CompressedMultipoles multipoles) {
        this.multipoles = multipoles;
        stride = multipoles.stride();
        plane = ROWS * stride;
        folded = new float[ORIGIN + IMAGES * plane];
        sums = new float[ORIGIN + SUMS * plane];
        signs = new float[IMAGES * stride];
    }

    static M2lKernel create(CompressedMultipoles multipoles) {
        return new VectorSingleM2l(multipoles);
    }

    static int band() {
        return BAND;
    }

    @Override
    public void setSigns(double[] newSigns, int newImages) {
        images = newImages;
        Staircase.narrow(newSigns, signs, 0, images * stride);
    }

    @Override
    public void clear(int count) {
        Arrays.fill(sums, ORIGIN, ORIGIN + count * plane, 0);
    }

    @Override
    public void fold(int row, int[] slots, int components) {
        int at = ORIGIN + row * stride;
        for (int g = 0; g < images; g += 4) {
            foldFour(slots, g, components, at + g * plane);
        }
        for (int g = 4; g < images; g++) {
            butterfly(folded, at + (g - 4) * plane, at + g * plane, components);
        }
    }

    private void foldFour(int[] slots, int first, int components, int at) {
        float[] values = multipoles.floats;
        int from0 = multipoles.at(slots[first]);
        int from1 = multipoles.at(slots[first + 1]);
        int from2 = multipoles.at(slots[first + 2]);
        int from3 = multipoles.at(slots[first + 3]);
        int sign = first * stride;
        for (int c = 0; c < components; c += LANES) {
            FloatVector v0 = fromArray(S, values, from0 + c).lanewise(MUL, fromArray(S, signs, sign + c));
            FloatVector v1 = fromArray(S, values, from1 + c).lanewise(MUL, fromArray(S, signs, sign + stride + c));
            FloatVector v2 = fromArray(S, values, from2 + c).lanewise(MUL, fromArray(S, signs, sign + 2 * stride + c));
            FloatVector v3 = fromArray(S, values, from3 + c).lanewise(MUL, fromArray(S, signs, sign + 3 * stride + c));
            FloatVector lowSum = v0.lanewise(ADD, v1);
            FloatVector lowDifference = v0.lanewise(SUB, v1);
            FloatVector highSum = v2.lanewise(ADD, v3);
            FloatVector highDifference = v2.lanewise(SUB, v3);
            EXACT.cast(lowSum.lanewise(ADD, highSum)).intoArray(folded, at + c);
            EXACT.cast(lowDifference.lanewise(ADD, highDifference)).intoArray(folded, at + plane + c);
            EXACT.cast(lowSum.lanewise(SUB, highSum)).intoArray(folded, at + 2 * plane + c);
            EXACT.cast(lowDifference.lanewise(SUB, highDifference)).intoArray(folded, at + 3 * plane + c);
        }
    }

    private static void butterfly(float[] values, int first, int second, int components) {
        for (int c = 0; c < components; c += LANES) {
            FloatVector one = fromArray(S, values, first + c);
            FloatVector other = fromArray(S, values, second + c);
            EXACT.cast(one.lanewise(ADD, other)).intoArray(values, first + c);
            EXACT.cast(one.lanewise(SUB, other)).intoArray(values, second + c);
        }
    }

    @Override
    public void multiply(Staircase operator, int character, int sum, int rows) {
        for (int band = 0, at = ORIGIN; band < operator.widths.length; at += BAND * operator.widths[band++]) {
            for (int row = 0; row < rows && operator.widths[band] > 0; row += 4) {
                tile(
                        operator.widths[band],
                        ORIGIN + character * plane + row * stride,
                        operator.floats,
                        at,
                        ORIGIN + sum * plane + row * stride + band * BAND);
            }
        }
    }

    /** Four rows of one band. Rows beyond those in use hold old values, which nobody reads. */
    private void tile(int width, int from, float[] entries, int at, int to) {
        float[] x = folded;
        float[] y = sums;
        int step = stride;
        FloatVector s00 = fromArray(S, y, to);
        FloatVector s01 = fromArray(S, y, to + LANES);
        FloatVector s10 = fromArray(S, y, to + step);
        FloatVector s11 = fromArray(S, y, to + step + LANES);
        FloatVector s20 = fromArray(S, y, to + 2 * step);
        FloatVector s21 = fromArray(S, y, to + 2 * step + LANES);
        FloatVector s30 = fromArray(S, y, to + 3 * step);
        FloatVector s31 = fromArray(S, y, to + 3 * step + LANES);
        int from1 = from + step;
        int from2 = from + 2 * step;
        int from3 = from + 3 * step;
        int p = 0;
        int column = at;
        // A loop that may not run would leave the classes of the sums unknown to the JIT compiler.
        do {
            FloatVector left = fromArray(S, entries, column);
            FloatVector right = fromArray(S, entries, column + LANES);
            FloatVector factor = broadcast(S, x[from + p]);
            s00 = factor.lanewise(FMA, left, s00);
            s01 = factor.lanewise(FMA, right, s01);
            factor = broadcast(S, x[from1 + p]);
            s10 = factor.lanewise(FMA, left, s10);
            s11 = factor.lanewise(FMA, right, s11);
            factor = broadcast(S, x[from2 + p]);
            s20 = factor.lanewise(FMA, left, s20);
            s21 = factor.lanewise(FMA, right, s21);
            factor = broadcast(S, x[from3 + p]);
            s30 = factor.lanewise(FMA, left, s30);
            s31 = factor.lanewise(FMA, right, s31);
            column += BAND;
        } while (++p < width);
        EXACT.cast(s00).intoArray(y, to);
        EXACT.cast(s01).intoArray(y, to + LANES);
        EXACT.cast(s10).intoArray(y, to + step);
        EXACT.cast(s11).intoArray(y, to + step + LANES);
        EXACT.cast(s20).intoArray(y, to + 2 * step);
        EXACT.cast(s21).intoArray(y, to + 2 * step + LANES);
        EXACT.cast(s30).intoArray(y, to + 3 * step);
        EXACT.cast(s31).intoArray(y, to + 3 * step + LANES);
    }

    @Override
    public void unfold(int row, int firstSum, int components, double[] factors, double[] results, int[] targets) {
        int at = ORIGIN + firstSum * plane + row * stride;
        for (int bit = 1; bit < images; bit *= 2) {
            for (int g = 0; g < images; g++) {
                if ((g & bit) == 0) {
                    butterfly(sums, at + g * plane, at + (g + bit) * plane, components);
                }
            }
        }
        for (int g = 0; g < images; g++) {
            if (targets[g] >= 0) {
                widen(at + g * plane, g * stride, components, factors[g], results, targets[g]);
            }
        }
    }

    private void widen(int from, int sign, int components, double factor, double[] results, int to) {
        for (int c = 0; c < components; c++) {
            results[to + c] += factor * (signs[sign + c] * sums[from + c]);
        }
    }
}
