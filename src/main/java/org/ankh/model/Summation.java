package org.ankh.model;

/**
 * Sums the bare interactions of all pairs of sites: the tinfoil lattice sum with a neutralising background, or the
 * direct sum for an open cell. The engine and the plain Ewald sum both implement it. Both calls are collective, and
 * each rank passes any subset of the sites.
 */
public interface Summation {
    /** Sets the geometry for the passes that follow. Positions are x, y, z columns in Å, inside the cell or not. */
    void place(Cell cell, Table positions);

    /**
     * Runs one pass over the placed sites.
     *
     * @param moments a row for each of this rank's sites, with at least the columns of {@code kind}
     * @param results resized and overwritten with the columns of {@code output}, in the same order of sites
     * @param totals overwritten with the sums over all ranks
     */
    void sum(Moments kind, Table moments, Output output, Table results, Tally totals);
}
