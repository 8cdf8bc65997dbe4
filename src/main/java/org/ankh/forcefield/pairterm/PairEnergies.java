package org.ankh.forcefield.pairterm;

/** Receives energies pair by pair, for an analysis. A pair may come in several parts, and in either order. */
@FunctionalInterface
interface PairEnergies {
    void add(int first, int second, double energy);
}
