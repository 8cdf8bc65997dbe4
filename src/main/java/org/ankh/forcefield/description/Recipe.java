package org.ankh.forcefield.description;

import java.util.function.LongConsumer;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;

/** How the {@link AtomRows} of one format, or of a caller, become a topology. */
public interface Recipe {
    /** The topology of an excerpt, complete for its own atoms. Collective through the excerpt's {@link SystemFacts}. */
    Topology topology(Excerpt excerpt);

    /** The boundary of a frame whose file gives it this cell. */
    default Cell boundary(Cell cell) {
        return cell;
    }

    /** Whether an excerpt is enough, or only all atoms are. */
    default boolean divisible() {
        return true;
    }

    /** An atom's topology depends on those that are up to this many {@link #steps} away. */
    default int reach() {
        return 1;
    }

    /** How far apart the two rows of a link count. */
    default int steps(AtomRows rows, int row, int link, int other) {
        return 1;
    }

    /** Passes on the atoms that one depends on without a link to them. */
    default void named(AtomRows rows, int row, long atom, LongConsumer others) {
        // A format without local frames has none.
    }
}
