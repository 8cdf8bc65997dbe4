package org.ankh.kernel;

/**
 * An array in the far field's own precision, with the vector loops of P2M, L2P, the Fourier operator and M2L. Each lane
 * of a vector holds an independent problem, such as a leaf or a frequency, so no result depends on what the other lanes
 * hold. Arrays that meet in a call must have the same {@link Arithmetic}. The build generates the implementations from
 * {@code src/generator/kernels/Array.java.txt}.
 */
public abstract class RealArray {
    /** Leaves a loop's index as it is, but keeps the JIT compiler from unrolling a loop of a few turns. */
    static final int ROLLED = Integer.MAX_VALUE / 2;

    /** Leaves an index as it is, but tells the JIT compiler that addresses cannot overflow. */
    static final int SMALL = 0xFFFFFF;

    /** The fewest rows in a band of a {@link StaircaseMatrix}. Each band drops as much, so more bands lose more. */
    private static final int LEAST_BAND = 8;

    /** The distances to a complex value's next row, to its imaginary part, and to the next vector of columns. */
    public record Strides(int row, int imaginary, int column) {
        public Strides withRow(int other) {
            return other == row ? this : new Strides(other, imaginary, column);
        }
    }

    RealArray() {}

    /** The rows in a band, for vectors of some length. */
    static int band(int lanes) {
        return Math.max(LEAST_BAND, 2 * lanes);
    }

    /** The values in a vector. */
    public abstract int lanes();

    public abstract int length();

    public abstract double get(int at);

    public abstract void set(int at, double value);

    public abstract void fill(int at, int count, double value);

    /** Copies consecutive values in. */
    public abstract void load(int at, int count, double[] source, int from);

    /** Adds consecutive values to an array. */
    public abstract void addTo(int at, int count, double[] target, int to);

    /** Copies consecutive values of another array in. */
    public abstract void copy(int at, int count, RealArray source, int from);

    /** Adds a multiple of consecutive values of another array. */
    public abstract void addScaled(int at, int count, double factor, RealArray source, int from);

    /** The doubles of a message that hold an even number of values: two floats share one. */
    public abstract int packed(int count);

    /** Writes an even number of values to a message. */
    public abstract void pack(int at, int count, double[] message, int to);

    /** Adds what {@link #pack} wrote. */
    public abstract void addPacked(int at, int count, double[] message, int from);

    /** Copies consecutive values to one lane of consecutive vectors. */
    public abstract void loadLane(int at, int count, double[] source, int from);

    /** Copies consecutive values of another array to one lane of consecutive vectors. */
    public abstract void loadLane(int at, int count, RealArray source, int from);

    /** The reverse of {@link #loadLane}. */
    public abstract void storeLane(int at, int count, RealArray target, int to);

    /** Copies consecutive values of another array, value i to {@code at + places[i]}. */
    public abstract void spread(int at, int[] places, RealArray packed, int from);

    /** The reverse of {@link #spread}. */
    public abstract void collect(int at, int[] places, RealArray packed, int to);

    /** Fills a vector: the first lanes each with {@code column[rows[lane] + shift]}, and the others with zero. */
    public abstract void gather(int at, double[] column, int[] rows, int shift, int count);

    /** Adds the first lanes of a vector to where {@link #gather} reads. */
    public abstract void scatter(int at, double[] column, int[] rows, int shift, int count);

    /** Copies consecutive complex values, value i to {@code at + places[i]}. */
    public abstract void spread(int at, int imaginary, int[] places, RealArray packed, int from, int packedImaginary);

    /** The reverse of {@link #spread}. */
    public abstract void collect(int at, int imaginary, int[] places, RealArray packed, int to, int packedImaginary);

    /** Writes a multiple of the sum and of the difference of two ranges of whole vectors. */
    public abstract void butterfly(
            int count, double factor, RealArray source, int first, int second, int sumAt, int differenceAt);

    /**
     * Writes weight × w at {@code to}, for whole vectors of complex w whose imaginary parts follow their real parts. It
     * adds each lane's sum of weight × |w|² to the vector at {@code sumAt}.
     */
    public abstract void weigh(int count, RealArray weights, int weightsAt, int at, int to, int sumAt);

    /** Writes the transforms of {@code count} vectors of complex columns. */
    public abstract void transform(
            CentredDft dft, int count, RealArray source, int from, Strides reads, int to, Strides writes);

    /**
     * Writes the Walsh–Hadamard transform of four rows of a source, {@code apart} apart. They are those after
     * {@code slots[first]} and the next three, each times its own row of signs. Rows are {@code stride} long.
     */
    abstract void foldFour(
            int at, int apart, int count, RealArray source, int[] slots, int first, RealArray signs, int stride);

    /** Adds the images of four rows of a source, under one band of a {@link StaircaseMatrix}, to four rows. */
    abstract void addBand(int at, int stride, RealArray source, int from, RealArray entries, int entriesAt, int width);

    /** Writes the product that {@link Matrix#setProduct} describes. */
    abstract void multiply(int m, int n, int k, Matrix a, Matrix b, int at, int stride);

    /** Adds a multiple of the products of consecutive values with others to an array. */
    abstract void addProductsTo(int at, int count, double factor, RealArray others, int from, double[] target, int to);

    /** Runs the code of a {@link RowProgram}. */
    abstract void run(int[] code);
}
