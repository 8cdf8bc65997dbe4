package org.ankh.forcefield;

import org.ankh.model.Table;

/**
 * The outcome of one evaluation, in kcal/mol, Å and e. Totals are the same on every rank. The arrays and tables are
 * reused by the next evaluation.
 *
 * @param atoms the number of atoms in the tiled system
 * @param virial dE/d(strain) by rows, symmetric; zero unless forces were wanted
 * @param numbers the {@linkplain Copies global numbers} of this rank's atoms, from 0, in no particular order
 * @param forces x, y, z with a row for each of {@code numbers}; without columns unless forces were wanted
 * @param dipoles the induced d dipoles likewise; without columns unless there is polarization
 * @param iterations the passes of the dipole solver
 */
@SuppressWarnings("ArrayRecordComponent")
public record Evaluated(
        long atoms,
        double permanent,
        double polarization,
        double[] virial,
        long[] numbers,
        Table forces,
        Table dipoles,
        int iterations) {
    public double total() {
        return permanent + polarization;
    }
}
