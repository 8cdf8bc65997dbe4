package org.ankh.kernel;

/** The compressed multipoles that the threads' {@link M2lKernel}s share, by slot. Slot −1 is all zeros. */
public final class CompressedMultipoles {
    /** The values of slot s start at (s + 1) × stride. */
    double[] doubles = new double[0];

    float[] floats = new float[0];

    private final int stride;
    private final boolean single;

    /** With {@code single}, they are also kept in single precision. */
    public CompressedMultipoles(int stride, boolean single) {
        this.stride = stride;
        this.single = single;
    }

    public void reserve(int slots) {
        if (doubles.length < (slots + 1L) * stride) {
            doubles = new double[Math.multiplyExact(slots + 1, stride)];
            floats = new float[single ? doubles.length : 0];
        }
    }

    public double[] values() {
        return doubles;
    }

    /** Where {@link #values} holds a slot. */
    public int at(int slot) {
        return (slot + 1) * stride;
    }

    public int stride() {
        return stride;
    }

    /** Must follow every change to the values of some slots. */
    public void changed(int fromSlot, int toSlot) {
        if (single) {
            Staircase.narrow(doubles, floats, at(fromSlot), at(toSlot));
        }
    }
}
