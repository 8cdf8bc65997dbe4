package org.ankh.domain;

/**
 * The geometric part of a plan: the grid of leaves, the octrees above it, and the range of the near field.
 *
 * @param depth octree levels above the leaves; the cells at the top are the roots
 * @param reach leaves up to this many cells apart on every axis are near; above 1 only at depth 0
 * @param block the longest side of a box of leaves whose inner far field is left to ANKH-FFT, or 0 for none
 */
public record Shape(Grid grid, int depth, int reach, int block) {
    public Grid roots() {
        return grid.coarsened(depth);
    }
}
