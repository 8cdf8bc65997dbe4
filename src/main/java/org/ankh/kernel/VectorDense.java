package org.ankh.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The dense products on the Vector API. Ragged edges are covered by computing some rows or columns twice, which needs
 * no masks.
 */
final class VectorDense extends PortableDense {
    /**
     * On JDK 17, a second species in the same JVM makes all kernels allocate, so it is narrowed only beyond 512 bits.
     */
    private static final VectorSpecies<Double> S =
            DoubleVector.SPECIES_PREFERRED.length() > PAD ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;

    private static final int LANES = S.length();

    /** Leaves an index into a batch as it is, but tells the JIT compiler that addresses cannot overflow. */
    private static final int SMALL = 0xFFFFFF;

    private static final double[] ZEROS = new double[LANES];

    private final double[] lanes = new double[LANES];
    private double[] packed = new double[0];
    private double[] narrow = new double[0];

    private VectorDense() {}

    static Dense create() {
        return new VectorDense();
    }

    @Override
    public void multiply(
            int m,
            int n,
            int k,
            double[] a,
            int aAt,
            int aRow,
            int aStep,
            double[] b,
            int bAt,
            int bRow,
            double[] c,
            int cAt,
            int cRow,
            boolean add) {
        double[] left = a;
        int at = aAt;
        int row = aRow;
        if (aStep != 1) {
            left = pack(m, k, a, aAt, aRow, aStep);
            at = 0;
            row = k;
        }
        if (n < LANES) {
            // Rows narrower than a vector go through padded copies.
            narrow = narrow.length < (k + m) * LANES ? new double[(k + m) * LANES] : narrow;
            for (int p = 0; p < k; p++) {
                System.arraycopy(b, bAt + p * bRow, narrow, p * LANES, n);
            }
            strip(m, k, left, at, row, narrow, 0, LANES, 0, narrow, k * LANES, LANES, false);
            for (int i = 0; i < m; i++) {
                System.arraycopy(narrow, (k + i) * LANES, c, cAt + i * cRow, n);
            }
            return;
        }
        for (int column = 0; column < n; column += 2 * LANES) {
            int first = Math.min(column, n - LANES);
            int gap = Math.min(column + LANES, n - LANES) - first;
            strip(m, k, left, at, row, b, bAt + first, bRow, gap, c, cAt + first, cRow, add);
        }
    }

    private double[] pack(int m, int k, double[] a, int aAt, int aRow, int aStep) {
        packed = packed.length < m * k ? new double[m * k] : packed;
        for (int p = 0; p < k; p++) {
            for (int i = 0; i < m; i++) {
                packed[i * k + p] = a[aAt + i * aRow + p * aStep];
            }
        }
        return packed;
    }

    /** Two vectors of columns of a product, {@code gap} columns apart, four rows at a time. */
    private static void strip(
            int m,
            int k,
            double[] a,
            int aAt,
            int aRow,
            double[] b,
            int bAt,
            int bRow,
            int gap,
            double[] c,
            int cAt,
            int cRow,
            boolean add) {
        double[] start = add ? c : ZEROS;
        int mask = add ? -1 : 0;
        for (int i = 0; i < m; i += 4) {
            int rest = m - 1 - i;
            int a0 = aAt + i * aRow;
            int a1 = a0 + Math.min(1, rest) * aRow;
            int a2 = a0 + Math.min(2, rest) * aRow;
            int a3 = a0 + Math.min(3, rest) * aRow;
            int c0 = cAt + i * cRow;
            int c1 = c0 + Math.min(1, rest) * cRow;
            int c2 = c0 + Math.min(2, rest) * cRow;
            int c3 = c0 + Math.min(3, rest) * cRow;
            DoubleVector s00 = fromArray(S, start, c0 & mask);
            DoubleVector s01 = fromArray(S, start, (c0 + gap) & mask);
            DoubleVector s10 = fromArray(S, start, c1 & mask);
            DoubleVector s11 = fromArray(S, start, (c1 + gap) & mask);
            DoubleVector s20 = fromArray(S, start, c2 & mask);
            DoubleVector s21 = fromArray(S, start, (c2 + gap) & mask);
            DoubleVector s30 = fromArray(S, start, c3 & mask);
            DoubleVector s31 = fromArray(S, start, (c3 + gap) & mask);
            for (int p = 0, row = bAt; p < k; p++, row += bRow) {
                DoubleVector left = fromArray(S, b, row);
                DoubleVector right = fromArray(S, b, row + gap);
                DoubleVector factor = broadcast(S, a[a0 + p]);
                s00 = factor.fma(left, s00);
                s01 = factor.fma(right, s01);
                factor = broadcast(S, a[a1 + p]);
                s10 = factor.fma(left, s10);
                s11 = factor.fma(right, s11);
                factor = broadcast(S, a[a2 + p]);
                s20 = factor.fma(left, s20);
                s21 = factor.fma(right, s21);
                factor = broadcast(S, a[a3 + p]);
                s30 = factor.fma(left, s30);
                s31 = factor.fma(right, s31);
            }
            s00.intoArray(c, c0);
            s01.intoArray(c, c0 + gap);
            s10.intoArray(c, c1);
            s11.intoArray(c, c1 + gap);
            s20.intoArray(c, c2);
            s21.intoArray(c, c2 + gap);
            s30.intoArray(c, c3);
            s31.intoArray(c, c3 + gap);
        }
    }

    @Override
    public void multiplyBatch(int m, int n, int k, double[] rows, int a, int aI, int aK, int b, int bJ, int bK, int c) {
        int out = c * BATCH_ROW;
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < n; j++, out += BATCH_ROW) {
                for (int site = 0; site < BATCH; site += 4 * LANES) {
                    productSum(
                            k,
                            rows,
                            (a + i * aI) * BATCH_ROW + site,
                            aK * BATCH_ROW,
                            (b + j * bJ) * BATCH_ROW + site,
                            bK * BATCH_ROW,
                            out + site);
                }
            }
        }
    }

    /** Four vectors of a sum of k products, element by element. */
    private static void productSum(int k, double[] w, int aAt, int aStep, int bAt, int bStep, int outAt) {
        DoubleVector s0 = DoubleVector.zero(S);
        DoubleVector s1 = s0;
        DoubleVector s2 = s0;
        DoubleVector s3 = s0;
        for (int p = 0; p < k; p++) {
            int a = (aAt + p * aStep) & SMALL;
            int b = (bAt + p * bStep) & SMALL;
            s0 = fromArray(S, w, a).fma(fromArray(S, w, b), s0);
            s1 = fromArray(S, w, a + LANES).fma(fromArray(S, w, b + LANES), s1);
            s2 = fromArray(S, w, a + 2 * LANES).fma(fromArray(S, w, b + 2 * LANES), s2);
            s3 = fromArray(S, w, a + 3 * LANES).fma(fromArray(S, w, b + 3 * LANES), s3);
        }
        int out = outAt & SMALL;
        s0.intoArray(w, out);
        s1.intoArray(w, out + LANES);
        s2.intoArray(w, out + 2 * LANES);
        s3.intoArray(w, out + 3 * LANES);
    }

    @Override
    public void transform(
            CentredDft dft,
            int columns,
            double[] in,
            int inAt,
            int inRow,
            int inImaginary,
            double[] out,
            int outAt,
            int outRow,
            int outImaginary) {
        if (columns < LANES) {
            super.transform(dft, columns, in, inAt, inRow, inImaginary, out, outAt, outRow, outImaginary);
            return;
        }
        for (int column = 0; column < columns; column += LANES) {
            int at = Math.min(column, columns - LANES);
            for (int pair = 0; pair < dft.pairs; pair += 2) {
                twoPairs(dft, pair, in, inAt + at, inRow, inImaginary, out, outAt + at, outRow, outImaginary);
            }
        }
    }

    /** One vector of columns of two pairs of outputs. */
    private static void twoPairs(
            CentredDft dft,
            int first,
            double[] in,
            int inAt,
            int inRow,
            int inImaginary,
            double[] out,
            int outAt,
            int outRow,
            int outImaginary) {
        int second = Math.min(first + 1, dft.pairs - 1);
        double[] table = dft.table;
        int at = 2 * first * dft.folds;
        int next = 2 * (second - first) * dft.folds;
        DoubleVector cosReal0 = DoubleVector.zero(S);
        DoubleVector cosImaginary0 = cosReal0;
        DoubleVector sinReal0 = cosReal0;
        DoubleVector sinImaginary0 = cosReal0;
        DoubleVector cosReal1 = cosReal0;
        DoubleVector cosImaginary1 = cosReal0;
        DoubleVector sinReal1 = cosReal0;
        DoubleVector sinImaginary1 = cosReal0;
        int high = inAt + (dft.inputs - 1) * inRow;
        for (int low = inAt, end = at + 2 * dft.folds; at < end; low += inRow, high -= inRow, at += 2) {
            DoubleVector lower = fromArray(S, in, low);
            DoubleVector upper = fromArray(S, in, high);
            DoubleVector evenReal = lower.add(upper);
            DoubleVector oddReal = lower.sub(upper);
            lower = fromArray(S, in, low + inImaginary);
            upper = fromArray(S, in, high + inImaginary);
            DoubleVector evenImaginary = lower.add(upper);
            DoubleVector oddImaginary = lower.sub(upper);
            DoubleVector factor = broadcast(S, table[at]);
            cosReal0 = factor.fma(evenReal, cosReal0);
            cosImaginary0 = factor.fma(evenImaginary, cosImaginary0);
            factor = broadcast(S, table[at + 1]);
            sinReal0 = factor.fma(oddReal, sinReal0);
            sinImaginary0 = factor.fma(oddImaginary, sinImaginary0);
            factor = broadcast(S, table[at + next]);
            cosReal1 = factor.fma(evenReal, cosReal1);
            cosImaginary1 = factor.fma(evenImaginary, cosImaginary1);
            factor = broadcast(S, table[at + next + 1]);
            sinReal1 = factor.fma(oddReal, sinReal1);
            sinImaginary1 = factor.fma(oddImaginary, sinImaginary1);
        }
        int row = outAt + first * outRow;
        cosReal0.add(sinImaginary0).intoArray(out, row);
        cosImaginary0.sub(sinReal0).intoArray(out, row + outImaginary);
        row = outAt + (dft.outputs - 1 - first) * outRow;
        cosReal0.sub(sinImaginary0).intoArray(out, row);
        cosImaginary0.add(sinReal0).intoArray(out, row + outImaginary);
        row = outAt + second * outRow;
        cosReal1.add(sinImaginary1).intoArray(out, row);
        cosImaginary1.sub(sinReal1).intoArray(out, row + outImaginary);
        row = outAt + (dft.outputs - 1 - second) * outRow;
        cosReal1.sub(sinImaginary1).intoArray(out, row);
        cosImaginary1.add(sinReal1).intoArray(out, row + outImaginary);
    }

    @Override
    public double weigh(int n, double[] weights, int weightsAt, double[] values, boolean scale) {
        int whole = S.loopBound(n);
        DoubleVector sums = DoubleVector.zero(S);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector weight = fromArray(S, weights, weightsAt + i);
            DoubleVector real = fromArray(S, values, i);
            DoubleVector imaginary = fromArray(S, values, n + i);
            DoubleVector scaledReal = real.mul(weight);
            DoubleVector scaledImaginary = imaginary.mul(weight);
            sums = sums.add(real.fma(scaledReal, imaginary.mul(scaledImaginary)));
            if (scale) {
                scaledReal.intoArray(values, i);
                scaledImaginary.intoArray(values, n + i);
            }
        }
        // reduceLanes may add in any order, and its order changes when the method is compiled.
        sums.intoArray(lanes, 0);
        double sum = weighFrom(whole, n, weights, weightsAt, values, scale);
        for (double lane : lanes) {
            sum += lane;
        }
        return sum;
    }

    @Override
    public void addScaled(int n, double factor, double[] x, int xAt, double[] y, int yAt) {
        int whole = S.loopBound(n);
        DoubleVector factors = broadcast(S, factor);
        for (int i = 0; i < whole; i += LANES) {
            fromArray(S, x, xAt + i).mul(factors).add(fromArray(S, y, yAt + i)).intoArray(y, yAt + i);
        }
        addEach(n - whole, factor, x, xAt + whole, y, yAt + whole);
    }

    @Override
    void butterfly(int n, double[] values, int first, int second) {
        int whole = S.loopBound(n);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector one = fromArray(S, values, first + i);
            DoubleVector other = fromArray(S, values, second + i);
            one.add(other).intoArray(values, first + i);
            one.sub(other).intoArray(values, second + i);
        }
        super.butterfly(n - whole, values, first + whole, second + whole);
    }

    @Override
    public void addProducts(int n, double factor, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt) {
        int whole = S.loopBound(n);
        DoubleVector factors = broadcast(S, factor);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector product = fromArray(S, x, xAt + i).mul(factors).mul(fromArray(S, y, yAt + i));
            product.add(fromArray(S, z, zAt + i)).intoArray(z, zAt + i);
        }
        super.addProducts(n - whole, factor, x, xAt + whole, y, yAt + whole, z, zAt + whole);
    }
}
