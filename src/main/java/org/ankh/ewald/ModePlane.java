package org.ankh.ewald;

import org.ankh.model.Lattice;

/**
 * The reciprocal-space modes (h, k, l) that have the same h, as a rectangle with a row for each k. It is the unit of
 * work of {@link ReciprocalSpace}. At a site with fractional coordinates u, v, w, a mode's phase factor is that of its
 * row times exp(2πi l w). So sums over l, or over sites, are products of matrices of cos(2π l w) and sin(2π l w).
 *
 * @param firstK the k of row 0
 * @param lastL l runs from minus this to this
 * @param start the index of the first mode among those of all planes
 */
record ModePlane(Lattice lattice, int h, int firstK, int rows, int lastL, int start) {
    /** The smallest rectangle around the modes with this h up to a wave number; it may have no rows. */
    static ModePlane covering(Lattice lattice, int h, double waveNumber, int start) {
        ModePlane empty = new ModePlane(lattice, h, 0, 0, 0, start);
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
        return lastK < firstK ? empty : new ModePlane(lattice, h, firstK, lastK - firstK + 1, lastL, start);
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

    /** The number of values that {@link #harmonics} writes. */
    int harmonicCount() {
        return 2 * lastL + 2;
    }

    /** The length of a matrix row that holds this many complex numbers for each row of modes. */
    int width(int terms) {
        return 2 * terms * rows;
    }

    /** Writes cos and sin of 2π l w in turn, for l from 0. */
    void harmonics(GatheredSites sites, int site, double[] into, int at) {
        powers(0, sites.fraction(site, 2), lastL + 1, into, at);
    }

    /** Writes cos and sin of 2π (h u + k v) in turn, for each row. */
    void rowPhases(GatheredSites sites, int site, double[] into) {
        double v = sites.fraction(site, 1);
        powers(h * sites.fraction(site, 0) + firstK * v, v, rows, into, 0);
    }

    private static void powers(double firstTurns, double stepTurns, int count, double[] into, int start) {
        double first = 2 * Math.PI * (firstTurns - Math.rint(firstTurns));
        double re = Math.cos(first);
        double im = Math.sin(first);
        double stepRe = Math.cos(2 * Math.PI * stepTurns);
        double stepIm = Math.sin(2 * Math.PI * stepTurns);
        for (int at = start; at < start + 2 * count; at += 2) {
            into[at] = re;
            into[at + 1] = im;
            double next = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe;
            re = next;
        }
    }
}
