package org.ankh.forcefield.analysis;

import java.util.function.BiConsumer;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.Loops;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;

/**
 * One set of permanent moments as an evaluation left it.
 *
 * @param moments global, for the home atoms and their ghosts
 * @param counted whether their energy is part of the result
 * @param summation placed on the home atoms
 * @param farErrors writes the errors of the summation's fields for the moments given first
 */
public record EvaluatedTerm(
        PermanentTerm permanent,
        Moments kind,
        Table moments,
        boolean counted,
        BareSum summation,
        BiConsumer<Table, Table> farErrors) {
    /** q φ + μ·∇φ + Θ:∇∇φ of a row, from a table of {@link Output#FIELDS}. */
    double energy(int row, Table fields) {
        double energy = 0;
        for (int c = 0; c < kind.columns(); c++) {
            energy += Moments.multiplicity(c) * moments.column(c)[row] * fields.column(c)[row];
        }
        return energy;
    }

    /** Adds these moments to the first rows of a table that has at least their columns. */
    void addTo(Table sum, int rows) {
        for (int c = 0; c < kind.columns(); c++) {
            Loops.add(sum.column(c), 1, moments.column(c), 0, rows);
        }
    }
}
