package org.ankh.solver;

/**
 * A family of four scale factors. Those by bonds are for the 1-2, 1-3, 1-4 and 1-5 pairs. Those by groups are for pairs
 * within a polarization group, and then one, two and three bonded groups apart. All other pairs count in full.
 */
public enum Scaling {
    /** The permanent energy, by bonds. It is 0, 0, 1, 1 unless set; AMOEBA has 0, 0, 0.4, 0.8. */
    PERMANENT,
    /** The p field between polarization groups, by bonds. It is 0, 0, 1, 1 unless set. */
    POLAR,
    /** The p field within a polarization group, by bonds. It is 0, 0, 0.5, 1 unless set. */
    POLAR_INTRA,
    /** The d field, by groups. It is 0, 1, 1, 1 unless set. */
    DIRECT,
    /** The field of induced dipoles, by groups. It is 1, 1, 1, 1 unless set. */
    MUTUAL
}
