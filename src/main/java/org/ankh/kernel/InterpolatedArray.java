package org.ankh.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * The numbers of a far-field operator, which depend smoothly on the shape of the cell. They are computed for a
 * reference shape, and perhaps for some strained sample shapes. The values for any shape nearby are then a weighted
 * sum.
 */
public final class InterpolatedArray {
    /** The values that are summed at a time, so that they stay in the first cache. */
    private static final int CHUNK = 2048;

    private final Arithmetic arithmetic;
    private final int length;
    private final RealArray reference;

    /** Each sample less the reference, so that the rounding of a weight hardly matters. */
    private final List<RealArray> differences = new ArrayList<>();

    private RealArray values;

    /** Starts from the values for the reference shape, which it keeps without a copy. */
    public InterpolatedArray(Arithmetic arithmetic, RealArray reference) {
        this.arithmetic = arithmetic;
        this.reference = reference;
        length = reference.length();
        values = reference;
    }

    /** Takes over the values for the next sample shape. After the last sample, {@link #interpolate} must run. */
    public void addSample(RealArray sample) {
        sample.addScaled(0, length, -1, reference, 0);
        values = differences.isEmpty() ? arithmetic.array(length) : values;
        differences.add(sample);
    }

    /** Sets a range of the values to the reference plus each sample's difference from it, times a weight. */
    public void interpolate(double[] weights, int from, int to) {
        for (int at = from; at < to && !differences.isEmpty(); at += CHUNK) {
            int count = Math.min(CHUNK, to - at);
            values.copy(at, count, reference, at);
            for (int sample = 0; sample < differences.size(); sample++) {
                values.addScaled(at, count, weights[sample], differences.get(sample), at);
            }
        }
    }

    public RealArray values() {
        return values;
    }

    public int length() {
        return length;
    }

    /** The memory that the values for one shape take. */
    public long bytes() {
        return (long) Double.BYTES * reference.packed(length);
    }
}
