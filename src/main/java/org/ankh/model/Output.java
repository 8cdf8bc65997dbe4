package org.ankh.model;

/**
 * What a pass over the sites computes, and the column layout of its per-site results. Values lack the Coulomb
 * constant: energies are in e²/Å.
 */
public enum Output {
    /** The energy alone. */
    ENERGY,
    /**
     * Energy and virial, and for each site the gradient dE/dr (3 columns) at fixed global moments. Sites with dipoles
     * or quadrupoles add the torque (3 columns), which is minus the derivative of E by a rotation of the site's
     * moments.
     */
    FORCES,
    /**
     * The energy, and for each site the derivatives of the potential φ of all other sites and all images: φ, ∇φ (minus
     * the field) and ∇∇φ as xx, yy, zz, xy, xz, yz. Sets of pure dipoles give only ∇φ of each set, and no
     * energy.
     */
    FIELDS,

    /** The energy, and for each site only ∇φ (3 columns). It costs about half as much as {@link #FIELDS}. */
    POTENTIAL_GRADIENT;

    /** The first column of the torque in the results of {@link #FORCES}. */
    public static final int TORQUE = 3;

    /** The number of per-site result columns. */
    public int columns(Moments moments) {
        return switch (this) {
            case ENERGY -> 0;
            case FORCES -> moments == Moments.CHARGES ? 3 : 6;
            case POTENTIAL_GRADIENT -> 3;
            case FIELDS -> moments.dipoleSets() > 0 ? moments.columns() : 10;
        };
    }
}
