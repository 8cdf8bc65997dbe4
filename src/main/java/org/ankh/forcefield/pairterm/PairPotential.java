package org.ankh.forcefield.pairterm;

import java.util.List;
import java.util.Optional;
import org.ankh.forcefield.topology.TermPair;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.kernel.TermFormula;

/**
 * The physics of a pair term on one rank, which {@link PairTerm} asks for. The formula takes its parameters from
 * columns of the two atoms, from a table by the types of the two atoms, or from both. A simple term needs only {@link
 * #formula}, {@link #cutoff} and {@link #columns}. Rows are those of the rank's home atoms. Any thread may call these
 * methods.
 */
public interface PairPotential {
    TermFormula formula();

    /** In Å. It may exceed half the cell, and be infinite for an open system. */
    double cutoff();

    /** The distance at which a quintic switch starts to take the energy to zero. At the cutoff it means truncation. */
    default double taper() {
        return cutoff();
    }

    /** The per-atom arrays that the formula declares as its {@code columns}, in the same order. */
    default List<TermParameter> columns() {
        return List.of();
    }

    /** The number of types, which all ranks number alike. */
    default int types() {
        return 1;
    }

    default int type(int row) {
        return 0;
    }

    /** Whether atoms of a type have any ordinary pairs. The neighbour list leaves the other atoms out. */
    default boolean interacts(int type) {
        return true;
    }

    /** Writes the formula's {@code lookups} for two types, from {@code values[at]} on. */
    default void lookUp(int first, int second, double[] values, int at) {
        // A formula without lookups has nothing to write.
    }

    /**
     * Writes the lookups for a bonded or explicit pair, without its scale, and says whether the pair interacts at all.
     * An explicit pair with values of its own has neither cutoff nor taper.
     */
    default boolean lookUp(int first, int second, TermPair pair, double[] values) {
        lookUp(first, second, values, 0);
        return true;
    }

    /** Where an atom's site lies on the line from the atom that it names, at 0, to the atom itself, at 1. */
    default double reduction(int row) {
        return 1;
    }

    /**
     * The correction for the pairs beyond the cutoff, which applies in a cell that is periodic along all three axes.
     */
    default Optional<TailCorrection> tail() {
        return Optional.empty();
    }
}
