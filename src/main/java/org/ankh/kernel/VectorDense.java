package org.ankh.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.FMA;
import static jdk.incubator.vector.VectorOperators.MUL;
import static jdk.incubator.vector.VectorOperators.SUB;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The {@link Dense} products on the Vector API. Where a size is no multiple of a vector, some rows or columns are
 * computed twice, which needs no masks.
 */
final class VectorDense extends PortableDense {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

    private static final Class<? extends DoubleVector> EXACT =
            DoubleVector.zero(S).getClass();
    private static final int LANES = S.length();

    private double[] narrow = new double[0];

    private VectorDense() {}

    static Dense create() {
        return new VectorDense();
    }

    @Override
    public void multiply(
            int m, int n, int k, double[] a, int aAt, int aRow, double[] b, int bAt, double[] c, int cAt, int cRow) {
        if (k == 0) {
            super.multiply(m, n, k, a, aAt, aRow, b, bAt, c, cAt, cRow);
        } else if (n < LANES) {
            // Rows narrower than a vector go through padded copies.
            narrow = narrow.length < (k + m) * LANES ? new double[(k + m) * LANES] : narrow;
            for (int p = 0; p < k; p++) {
                System.arraycopy(b, bAt + p * n, narrow, p * LANES, n);
            }
            strip(m, LANES, k, a, aAt, aRow, narrow, 0, narrow, k * LANES, LANES, 0);
            for (int i = 0; i < m; i++) {
                System.arraycopy(narrow, (k + i) * LANES, c, cAt + i * cRow, n);
            }
        } else {
            for (int column = 0; column < n; column += 2 * LANES) {
                int first = Math.min(column, n - LANES);
                int gap = Math.min(column + LANES, n - LANES) - first;
                strip(m, n, k, a, aAt, aRow, b, bAt + first, c, cAt + first, cRow, gap);
            }
        }
    }

    /** Two vectors of columns of a product, {@code gap} columns apart, four rows at a time. */
    private static void strip(
            int m,
            int n,
            int k,
            double[] a,
            int aAt,
            int aRow,
            double[] b,
            int bAt,
            double[] c,
            int cAt,
            int cRow,
            int gap) {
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
            DoubleVector s00 = broadcast(S, 0);
            DoubleVector s01 = s00;
            DoubleVector s10 = s00;
            DoubleVector s11 = s00;
            DoubleVector s20 = s00;
            DoubleVector s21 = s00;
            DoubleVector s30 = s00;
            DoubleVector s31 = s00;
            int p = 0;
            int row = bAt;
            // A loop that may not run would leave the classes of the sums unknown to the JIT compiler.
            do {
                DoubleVector left = fromArray(S, b, row);
                DoubleVector right = fromArray(S, b, row + gap);
                DoubleVector factor = broadcast(S, a[a0 + p]);
                s00 = factor.lanewise(FMA, left, s00);
                s01 = factor.lanewise(FMA, right, s01);
                factor = broadcast(S, a[a1 + p]);
                s10 = factor.lanewise(FMA, left, s10);
                s11 = factor.lanewise(FMA, right, s11);
                factor = broadcast(S, a[a2 + p]);
                s20 = factor.lanewise(FMA, left, s20);
                s21 = factor.lanewise(FMA, right, s21);
                factor = broadcast(S, a[a3 + p]);
                s30 = factor.lanewise(FMA, left, s30);
                s31 = factor.lanewise(FMA, right, s31);
                row += n;
            } while (++p < k);
            EXACT.cast(s00).intoArray(c, c0);
            EXACT.cast(s01).intoArray(c, c0 + gap);
            EXACT.cast(s10).intoArray(c, c1);
            EXACT.cast(s11).intoArray(c, c1 + gap);
            EXACT.cast(s20).intoArray(c, c2);
            EXACT.cast(s21).intoArray(c, c2 + gap);
            EXACT.cast(s30).intoArray(c, c3);
            EXACT.cast(s31).intoArray(c, c3 + gap);
        }
    }

    @Override
    public void addScaled(int n, double factor, double[] x, int xAt, double[] y, int yAt) {
        int whole = S.loopBound(n);
        DoubleVector factors = broadcast(S, factor);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector product = fromArray(S, x, xAt + i).lanewise(MUL, factors);
            EXACT.cast(product.lanewise(ADD, fromArray(S, y, yAt + i))).intoArray(y, yAt + i);
        }
        addEach(n - whole, factor, x, xAt + whole, y, yAt + whole);
    }

    @Override
    void butterfly(int n, double[] values, int first, int second) {
        int whole = S.loopBound(n);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector one = fromArray(S, values, first + i);
            DoubleVector other = fromArray(S, values, second + i);
            EXACT.cast(one.lanewise(ADD, other)).intoArray(values, first + i);
            EXACT.cast(one.lanewise(SUB, other)).intoArray(values, second + i);
        }
        super.butterfly(n - whole, values, first + whole, second + whole);
    }

    @Override
    public void addProducts(int n, double factor, double[] x, int xAt, double[] y, int yAt, double[] z, int zAt) {
        int whole = S.loopBound(n);
        DoubleVector factors = broadcast(S, factor);
        for (int i = 0; i < whole; i += LANES) {
            DoubleVector product =
                    fromArray(S, x, xAt + i).lanewise(MUL, factors).lanewise(MUL, fromArray(S, y, yAt + i));
            EXACT.cast(product.lanewise(ADD, fromArray(S, z, zAt + i))).intoArray(z, zAt + i);
        }
        super.addProducts(n - whole, factor, x, xAt + whole, y, yAt + whole, z, zAt + whole);
    }
}
