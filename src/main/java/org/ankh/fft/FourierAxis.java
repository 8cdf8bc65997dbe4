package org.ankh.fft;

import org.ankh.model.Lattice;

/**
 * One axis of the grid of cells, as {@link GridOperator} transforms it. The frequencies run from −{@link #half} to
 * +{@link #half}. If the period is even, the first frequency repeats the last and is left out.
 *
 * @param period the length of the transform: the number of cells on a periodic axis, and on an open axis the number of
 *     differences between two cells
 * @param mirrored whether the kernel is even along this axis alone, so that negative frequencies need no spectrum of
 *     their own
 */
record FourierAxis(int cells, int period, boolean mirrored) {
    static FourierAxis of(int cells, boolean circulant, Lattice edges, int index) {
        double skew = 0;
        for (int other = 0; other < 3; other++) {
            skew += other == index
                    ? 0
                    : Math.abs(edges.metric(index, other)) / (edges.length(index) * edges.length(other));
        }
        return new FourierAxis(cells, circulant ? cells : 2 * cells - 1, skew < 1e-14);
    }

    int half() {
        return period / 2;
    }

    int frequencies() {
        return 2 * half() + 1;
    }

    /** The lowest frequency that repeats no other. */
    int lowest() {
        return half() - period + 1;
    }

    /** The number of frequencies below {@link #lowest}: 1 if the period is even, and otherwise 0. */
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

    /** Whether the negative of a frequency is a distinct frequency that shares its spectrum. */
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
