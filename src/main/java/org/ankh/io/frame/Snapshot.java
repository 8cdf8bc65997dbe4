package org.ankh.io.frame;

import org.ankh.forcefield.description.AtomRows;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * What a file gives for one frame apart from the positions.
 *
 * @param cell null if it says nothing of the boundary
 * @param rows the parameters of the atoms that this rank keeps, in one object for as long as they stay the same; null
 *     where only coordinates are read, as is the recipe
 */
public record Snapshot(
        @Nullable Cell cell,
        @Nullable AtomRows rows,
        @Nullable FileRecipe recipe) {
    public static Snapshot of(@Nullable Cell cell) {
        return new Snapshot(cell, null, null);
    }
}
