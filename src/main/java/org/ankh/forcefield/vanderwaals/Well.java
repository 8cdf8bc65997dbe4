package org.ankh.forcefield.vanderwaals;

/**
 * The energy well of one pair of atoms.
 *
 * @param distance Rmin, where the energy is lowest, in Å
 * @param depth in kcal/mol
 * @param shift what a soft core adds to the denominators of the formula, and otherwise 0
 */
record Well(double distance, double depth, double shift) {
    /** Whether the pair has no energy at any distance. */
    boolean vanishes() {
        return distance == 0 || depth == 0;
    }
}
