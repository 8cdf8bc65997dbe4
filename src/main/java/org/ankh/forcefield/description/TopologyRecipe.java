package org.ankh.forcefield.description;

import java.util.function.LongConsumer;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;

/**
 * The rules by which the {@link AtomRows} of one source become a topology. Each file format has its own, and so have a
 * caller's arrays.
 */
public interface TopologyRecipe {
    /**
     * The topology of some atoms, complete for those that were asked for. Collective, through their {@link
     * SystemFacts}.
     */
    Topology topology(Subsystem subsystem);

    /** The boundary of a frame whose file gives it this cell. */
    default Cell boundary(Cell cell) {
        return cell;
    }

    /** Whether an atom's surroundings are enough to make its topology. Otherwise every rank needs the whole system. */
    default boolean divisible() {
        return true;
    }

    /** An atom's topology depends on the atoms that are up to this many {@link #steps} away. */
    default int reach() {
        return 1;
    }

    /** How many steps a link counts for. */
    default int steps(AtomRows rows, int row, int link, int other) {
        return 1;
    }

    /** Passes on the atoms that an atom depends on without a link to them, such as those of its local frame. */
    default void named(AtomRows rows, int row, long atom, LongConsumer others) {
        // A format without local frames has none.
    }
}
