package org.ankh.fft;

import org.apache.commons.numbers.gamma.Erfc;

/**
 * What is summed: the exact Coulomb lattice sum, or the paper's erfc(ξr)/r over a cube of images.
 *
 * @param xi in 1/Å; 0 for the exact sum
 * @param images layers of images in the truncated sum
 */
public record PairLaw(double xi, int images) {
    public static final PairLaw COULOMB = new PairLaw(0, 0);

    public boolean truncated() {
        return xi > 0;
    }

    /** The interaction of two unit charges. */
    public double at(double distance) {
        return truncated() ? Erfc.value(xi * distance) / distance : 1 / distance;
    }
}
