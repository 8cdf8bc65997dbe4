package org.ankh.parallel;

import org.ankh.model.Moments;
import org.ankh.model.Output;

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

    /** The ranks find the ghosts within a reach in Å anew, and send this many values for each. */
    record GhostSearch(double reach, int values) implements Exchange {}

    /**
     * Some values for each ghost go from its home rank to the ghost, or back.
     *
     * @param reach in Å: the ghosts are the bonded partners, and the other atoms within this reach if it is positive
     */
    record Ghosts(double reach, int values, boolean returning) implements Exchange {}
}
