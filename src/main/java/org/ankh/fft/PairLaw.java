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

    /** Ewald's self energy, from the sums of q², μ·μ and Θ:Θ. The exact sum has none. */
    public double selfEnergy(double[] squares) {
        double xi2 = xi * xi;
        return -xi / Math.sqrt(Math.PI) * (squares[0] + 2 * xi2 / 3 * squares[1] + 8 * xi2 * xi2 / 5 * squares[2]);
    }

    /** The interaction of two unit charges. */
    public double at(double distance) {
        return truncated() ? Erfc.value(xi * distance) / distance : 1 / distance;
    }
}
