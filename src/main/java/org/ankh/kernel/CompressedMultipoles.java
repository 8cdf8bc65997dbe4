package org.ankh.kernel;

/** The compressed multipoles that the threads' {@link M2lKernel}s share, by slot. Slot −1 is all zeros. */
public final class CompressedMultipoles {
    final Arithmetic arithmetic;

    /** A copy of the values in that arithmetic. */
    RealArray operands;

    /** Those of slot s start at (s + 1) × stride. */
    private double[] values = new double[0];

    private final int stride;

    /** The stride must be a multiple of the arithmetic's {@link Arithmetic#band}. */
    public CompressedMultipoles(int stride, Arithmetic arithmetic) {
        this.stride = stride;
        this.arithmetic = arithmetic;
        operands = arithmetic.array(0);
    }

    public void reserve(int slots) {
        if (values.length < (slots + 1L) * stride) {
            values = new double[Math.multiplyExact(slots + 1, stride)];
            operands = arithmetic.array(values.length);
        }
    }

    public double[] values() {
        return values;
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
        operands.load(at(fromSlot), at(toSlot) - at(fromSlot), values, at(fromSlot));
    }
}
