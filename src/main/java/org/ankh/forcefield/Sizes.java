package org.ankh.forcefield;

/**
 * The magnitudes that the tolerances are relative to, estimated or measured.
 *
 * @param permanent |E| of the tiled system in kcal/mol, and likewise {@code polarization}
 * @param force RMS in kcal/mol/Å
 * @param dipole RMS of the induced dipoles over all atoms, in e·Å
 */
record Sizes(double permanent, double polarization, double force, double dipole) {
    boolean finite() {
        return Double.isFinite(permanent + polarization + force + dipole);
    }

    /** For each size the smaller of this one and a share of another. */
    Sizes atMost(double share, Sizes other) {
        return new Sizes(
                Math.min(permanent, share * other.permanent),
                Math.min(polarization, share * other.polarization),
                Math.min(force, share * other.force),
                Math.min(dipole, share * other.dipole));
    }
}
