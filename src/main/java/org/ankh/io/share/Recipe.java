package org.ankh.io.share;

import java.util.function.IntConsumer;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;

/** How the {@link AtomRows} of one format become a topology. */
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

    /** How far apart two linked rows count: 0 or 1. */
    default int steps(AtomRows rows, int row, int other) {
        return 1;
    }

    /** Passes on the atoms that one depends on without a link to them. */
    default void named(int atom, IntConsumer others) {
        // Most formats have links for everything.
    }
}
