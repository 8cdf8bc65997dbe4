package org.ankh.model;

/** The kinds of work that a rank counts, which results give under {@code work}. */
public enum Work {
    /** Sites in this rank's leaves. */
    ATOMS,
    /** Sites of other ranks that the near field reads. */
    HALO_ATOMS,
    /** Occupied leaves that this rank owns. */
    LEAVES,
    /** Cells of other ranks whose multipoles M2L reads. */
    ESSENTIAL_CELLS,
    /** Pairs of sites summed directly. */
    NEAR_PAIRS,
    /** Applications of an M2L operator. */
    M2L_PAIRS,
    /** Leaves whose far field among each other ANKH-FFT covers. */
    FFT_LEAVES,
    /** Boxes of leaves that ANKH-FFT transforms. */
    FFT_BLOCKS
}
