package org.ankh.kernel;

/**
 * How the far field computes.
 *
 * @param vector whether to use the vector kernels, if this JVM can run them
 * @param single whether those work in single precision; the portable ones never do
 */
public record Arithmetic(boolean vector, boolean single) {
    /** An array of zeros. */
    public RealArray array(int length) {
        if (!vector || !Vectors.available()) {
            return PortableDoubleArray.create(length);
        }
        return single ? VectorFloatArray.create(length) : VectorDoubleArray.create(length);
    }

    /** The values in a vector. */
    public int lanes() {
        return array(0).lanes();
    }

    /** The next whole number of vectors, in values. */
    public int padded(int count) {
        int lanes = lanes();
        return (count + lanes - 1) / lanes * lanes;
    }

    /** The rows in a band of a {@link Staircase}. */
    public int band() {
        return RealArray.band(lanes());
    }
}
