package org.ankh.io.frame;

import org.ankh.forcefield.description.TopologyRecipe;
import org.ankh.model.Cell;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/** How one file format's parameters become a force field, with the checks that only its reader can make. */
public interface FileRecipe extends TopologyRecipe {
    /** The refusal of the file's polarization model, or null if ANKH computes it. Valid after the first topology. */
    default @Nullable String polarizationRefusal() {
        return null;
    }

    /**
     * Refuses a frame whose energy the file's own program would define differently. Collective if the frame is divided.
     *
     * @param cell the one that came with the coordinates, if any, before {@link #boundary} is applied
     */
    default void checkFrame(Ranks ranks, @Nullable Cell cell, FramePositions sites) {
        // Most formats define every frame as ANKH does.
    }
}
