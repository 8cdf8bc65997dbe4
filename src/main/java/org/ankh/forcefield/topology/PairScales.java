package org.ankh.forcefield.topology;

/**
 * The factors on the electrostatic interactions of one pair of atoms.
 *
 * @param charge on the energy of their point charges
 * @param chargeProduct in e²: added to the scaled product of their point charges
 * @param multipole on the energy of their multipoles
 * @param d on the permanent field that induces the d dipoles
 * @param p on the permanent field that induces the p dipoles
 * @param mutual on the field between their induced dipoles
 */
public record PairScales(double charge, double chargeProduct, double multipole, double d, double p, double mutual) {
    /** An ordinary pair. */
    public static final PairScales FULL = new PairScales(1, 0, 1, 1, 1, 1);

    /** Whether polarization treats the pair specially. */
    public boolean scalesPolarization() {
        return d != 1 || p != 1 || mutual != 1;
    }

    /** Compares all factors. A record's own {@code equals} would do, but takes long to set up in a short run. */
    boolean same(PairScales other) {
        return charge == other.charge
                && chargeProduct == other.chargeProduct
                && multipole == other.multipole
                && d == other.d
                && p == other.p
                && mutual == other.mutual;
    }
}
