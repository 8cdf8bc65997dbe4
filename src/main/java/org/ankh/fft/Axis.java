package org.ankh.fft;

import org.ankh.model.Lattice;

/**
 * One cell dimension of the Fourier operator. Its frequencies run from −half to half. If the period is even, the first
 * repeats the last and is left out.
 *
 * @param period the cells of a periodic axis, which is circulant already; otherwise room for every difference
 * @param mirrored whether the kernel is even along this axis alone, so that negative frequencies need no spectrum
 */
record Axis(int cells, int period, boolean mirrored) {
    static Axis of(int cells, boolean circulant, Lattice edges, int index) {
        double skew = 0;
        for (int other = 0; other < 3; other++) {
            skew += other == index
                    ? 0
                    : Math.abs(edges.metric(index, other)) / (edges.length(index) * edges.length(other));
        }
        return new Axis(cells, circulant ? cells : 2 * cells - 1, skew < 1e-14);
    }

    int half() {
        return period / 2;
    }

    int frequencies() {
        return 2 * half() + 1;
    }

    /** The first frequency that counts. */
    int lowest() {
        return half() - period + 1;
    }

    /** The frequencies before it: 1 if the period is even. */
    int skipped() {
        return lowest() + half();
    }

    /** The first frequency that the spectrum holds. */
    int lowestStored() {
        return mirrored ? 0 : lowest();
    }

    int stored() {
        return half() - lowestStored() + 1;
    }

    /** −1 if a frequency takes the spectrum of its mirror image. */
    int sign(int frequency) {
        return mirrored && frequency < 0 ? -1 : 1;
    }

    /** Whether the negative of a frequency is another one, which takes its spectrum. */
    boolean hasImage(int frequency) {
        return mirrored && frequency > 0 && -frequency >= lowest();
    }

    /** Where the spectrum holds a frequency. */
    int place(int frequency) {
        return sign(frequency) * frequency - lowestStored();
    }

    /** The phase of frequency 1 from cell to cell. */
    double angle() {
        return 2 * Math.PI / period;
    }
}
