package org.ankh.parallel;

import java.util.function.IntToDoubleFunction;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.jspecify.annotations.Nullable;

/**
 * One round of messages within a step, described by what travels and not by how much of it. The code that sends the
 * messages announces the round through {@link Ranks#note}. The scaling projection records the rounds of a real step,
 * and counts their messages for any number of ranks. So a term that sends only through these needs no code there.
 */
public sealed interface Exchange {
    /** A sum or maximum of this many values over all ranks. */
    record AllReduce(int values) implements Exchange {}

    /**
     * A pass of the Coulomb engine, with its halo and the messages of its far field.
     *
     * @param rmsDipole in e·Å for small dipoles, whose far field may run at a lower order; otherwise infinity
     */
    record Pass(Moments kind, Output output, double rmsDipole) implements Exchange {
        /** The sets of moments that go through the far field. */
        public int sets() {
            return Math.max(1, kind.dipoleSets());
        }
    }

    /**
     * Some values for each ghost go from its home rank to the ghost, or back.
     *
     * @param neighbours the neighbour list that has chosen the ghosts, or null if they are only the bonded partners
     */
    record Ghosts(@Nullable Neighbours neighbours, int values, boolean returning) implements Exchange {}

    /**
     * Which atoms a neighbour list makes ghosts of. Atoms i and j are listed if they are no farther apart than
     * reach(i) reach(j) / longest + skin, where longest is the largest reach of all atoms.
     *
     * @param reach in Å, for each row of this rank's home atoms; 0 for an atom that takes no part
     * @param halfShell true if only one of a pair's two ranks lists it, false if both do and the bonded partners are
     *     ghosts as well
     */
    record Neighbours(IntToDoubleFunction reach, double skin, boolean halfShell) {}
}
