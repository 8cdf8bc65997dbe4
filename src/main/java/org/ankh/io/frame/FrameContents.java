package org.ankh.io.frame;

import org.ankh.forcefield.description.AtomRows;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * What a reader has parsed for one frame, apart from the positions.
 *
 * @param cell null if the frame says nothing of its boundary
 * @param rows the parameters of the atoms that this rank keeps, in one object for as long as they stay the same; null
 *     for a file of coordinates
 * @param recipe turns the rows into a force field; null for a file of coordinates
 */
public record FrameContents(
        @Nullable Cell cell,
        @Nullable AtomRows rows,
        @Nullable FileRecipe recipe) {
    public static FrameContents of(@Nullable Cell cell) {
        return new FrameContents(cell, null, null);
    }
}
