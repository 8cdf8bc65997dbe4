package org.ankh.forcefield.vanderwaals;

/**
 * Whose tail correction the van der Waals term adds. The programs differ in their quadrature and in their pair counts.
 */
enum TailMethod {
    NONE,
    /** The integral to infinity, for the pairs just as the term computes them. */
    EXACT,
    /**
     * A midpoint sum to 100 Å, with a virial from the same points. A window's pairs count λ times their hard energy.
     */
    TINKER,
    /** OpenMM's AmoebaVdwForce: a midpoint sum to 200 Å, which ignores windows. */
    OPENMM_AMOEBA,
    /** OpenMM's NonbondedForce: the integral to infinity, averaged over N (N + 1) / 2 pairs. */
    OPENMM_NONBONDED
}
