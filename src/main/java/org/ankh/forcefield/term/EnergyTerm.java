package org.ankh.forcefield.term;

import org.ankh.model.InputException;
import org.ankh.model.Table;

/**
 * One term of a force field, at work on a rank's atoms. A new object is made whenever the atoms get new home ranks or
 * new parameters, so a term may keep lists by row. Every method is collective, and all ranks call the terms in the same
 * order.
 */
public interface EnergyTerm {
    /**
     * Adds this rank's share of the term to a step. The home atoms and their partners have their new positions by then.
     * The term adds its energy and virial to a tally from {@link TermStep#energy}, and if forces are wanted its
     * gradients to {@link TermStep#gradients}. It may enter values of its own into {@link TermStep#reduction}.
     */
    void evaluate(TermStep step);

    /**
     * Looks at the totals of all ranks, once every term has been evaluated and the reduction is complete. This is where
     * a term throws for a fault that one rank has found, so that every rank throws.
     *
     * @return false if the term has changed how it computes, and the step must be evaluated again
     */
    default boolean accept(TermStep step) {
        return true;
    }

    /** Each home atom's share of the energy that was evaluated last, in kcal/mol: half of each of its pairs. */
    default double[] atomEnergies() {
        throw new InputException("this term cannot be split among the atoms");
    }

    /**
     * This rank's share of some rows of the matrix of energies between groups, for the step that was evaluated last.
     *
     * @param groups the group of each home atom, from 0, in the table's one column
     * @param count the number of groups
     * @return the rows from {@code first} up to {@code end}, one after the other, in kcal/mol. Element [a][b] is the
     *     whole interaction of group a with group b, and [a][a] that of a with itself
     */
    default double[] groupEnergies(Table groups, int count, int first, int end) {
        throw new InputException("this term cannot be split among groups");
    }
}
