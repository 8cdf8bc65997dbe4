package org.ankh.kernel;

/**
 * The instructions and the precision with which the far field computes. It creates the matching {@link RealArray}s.
 *
 * @param vector whether to use the vector kernels, if this JVM can run them
 * @param single whether the vector kernels work in single precision; the portable ones never do
 */
public record Arithmetic(boolean vector, boolean single) {
    /** An array of zeros. */
    public RealArray array(int length) {
        if (!vector || !Vectors.available()) {
            return PortableDoubleArray.create(length);
        }
        return single ? VectorFloatArray.create(length) : VectorDoubleArray.create(length);
    }

    /** The number of values in a vector. */
    public int lanes() {
        return array(0).lanes();
    }

    /** A number of values, rounded up to whole vectors. */
    public int padded(int count) {
        int lanes = lanes();
        return (count + lanes - 1) / lanes * lanes;
    }

    /** The rows in a band of a {@link StaircaseMatrix}. */
    public int band() {
        return RealArray.band(lanes());
    }
}
