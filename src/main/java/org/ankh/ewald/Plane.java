package org.ankh.ewald;

import org.ankh.model.Lattice;

/**
 * A rectangle of the modes (h, k, l) with one h. A mode's phase at a site is that of its row (h, k) times exp(2πi l w),
 * so sums over l, or over sites, are products of matrices of cos(2π l w) and sin(2π l w).
 *
 * @param firstK the k of row 0
 * @param lastL l runs from minus this to this
 * @param start the index of the first mode among those of all planes
 */
record Plane(Lattice lattice, int h, int firstK, int rows, int lastL, int start) {
    /** Matrix products take this many terms in one sweep, and their inner dimension is a multiple of it. */
    static final int UNROLL = 4;

    /** The smallest rectangle around the modes with this h up to a wave number; it may have no rows. */
    static Plane covering(Lattice lattice, int h, double waveNumber, int start) {
        Plane empty = new Plane(lattice, h, 0, 0, 0, start);
        int boundK = bound(lattice, 1, waveNumber);
        int boundL = bound(lattice, 2, waveNumber);
        int firstK = boundK + 1;
        int lastK = -firstK;
        int lastL = 0;
        double[] wave = new double[3];
        for (int k = -boundK; k <= boundK; k++) {
            for (int l = -boundL; l <= boundL; l++) {
                if (empty.wave(k, l, wave) <= waveNumber * waveNumber) {
                    firstK = Math.min(firstK, k);
                    lastK = k;
                    lastL = Math.max(lastL, Math.abs(l));
                }
            }
        }
        return lastK < firstK ? empty : new Plane(lattice, h, firstK, lastK - firstK + 1, lastL, start);
    }

    /** The largest index along one vector of any mode up to a wave number. */
    static int bound(Lattice lattice, int index, double waveNumber) {
        return (int) (waveNumber * lattice.length(index) / (2 * Math.PI));
    }

    /** The index after this plane's last mode. */
    int end() {
        return mode(rows, -lastL);
    }

    int mode(int row, int l) {
        return start + row * (2 * lastL + 1) + l + lastL;
    }

    /** Writes a mode's wave vector in 1/Å, and returns its squared length. */
    double wave(int row, int l, double[] into) {
        double squared = 0;
        for (int axis = 0; axis < 3; axis++) {
            into[axis] = 2
                    * Math.PI
                    * (h * lattice.dual(0, axis) + (firstK + row) * lattice.dual(1, axis) + l * lattice.dual(2, axis));
            squared += into[axis] * into[axis];
        }
        return squared;
    }

    /** The length of the array for {@link #harmonics}, padded for {@link #multiply}. */
    int harmonicCount() {
        return (2 * lastL + 1 + UNROLL) / UNROLL * UNROLL;
    }

    /** Writes cos and sin of 2π l w in turn, for l from 0. */
    void harmonics(Sites sites, int site, double[] into) {
        powers(0, sites.fraction(site, 2), lastL + 1, into);
    }

    /** Writes cos and sin of 2π (h u + k v) in turn, for each row. */
    void rowPhases(Sites sites, int site, double[] into) {
        double v = sites.fraction(site, 1);
        powers(h * sites.fraction(site, 0) + firstK * v, v, rows, into);
    }

    private static void powers(double firstTurns, double stepTurns, int count, double[] into) {
        double first = 2 * Math.PI * (firstTurns - Math.rint(firstTurns));
        double re = Math.cos(first);
        double im = Math.sin(first);
        double stepRe = Math.cos(2 * Math.PI * stepTurns);
        double stepIm = Math.sin(2 * Math.PI * stepTurns);
        for (int i = 0; i < count; i++) {
            into[2 * i] = re;
            into[2 * i + 1] = im;
            re = into[2 * i] * stepRe - im * stepIm;
            im = into[2 * i] * stepIm + im * stepRe;
        }
    }

    /** Adds left × right to a matrix. The innermost loop is one that the JIT compiler vectorises. */
    static void multiply(double[][] left, double[][] right, double[][] sums) {
        for (int j = 0; j < right.length; j += UNROLL) {
            for (int i = 0; i < sums.length; i++) {
                addRows(left[i], right, j, sums[i]);
            }
        }
    }

    private static void addRows(double[] weights, double[][] rows, int first, double[] sum) {
        double w0 = weights[first];
        double w1 = weights[first + 1];
        double w2 = weights[first + 2];
        double w3 = weights[first + 3];
        double[] r0 = rows[first];
        double[] r1 = rows[first + 1];
        double[] r2 = rows[first + 2];
        double[] r3 = rows[first + 3];
        for (int c = 0; c < sum.length; c++) {
            sum[c] += (w0 * r0[c] + w1 * r1[c]) + (w2 * r2[c] + w3 * r3[c]);
        }
    }
}
