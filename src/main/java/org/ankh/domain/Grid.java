package org.ankh.domain;

/**
 * The number of cells along each axis of a grid, and its boundary conditions. A {@link Placement} gives the grid its
 * size in Å.
 *
 * @param periods how many of the axes, from x on, wrap around
 */
public record Grid(int nx, int ny, int nz, int periods) {
    /** The key of a cell outside an open grid. */
    public static final long OUTSIDE = -1;

    /** A grid that wraps around on all axes or on none. */
    public Grid(int nx, int ny, int nz, boolean periodic) {
        this(nx, ny, nz, periodic ? 3 : 0);
    }

    /** Whether any axis wraps around. */
    public boolean periodic() {
        return periods > 0;
    }

    public boolean periodic(int axis) {
        return axis < periods;
    }

    public int count(int axis) {
        return axis == 0 ? nx : axis == 1 ? ny : nz;
    }

    public long cells() {
        return (long) nx * ny * nz;
    }

    /** The grid {@code levels} above this one in an octree. */
    public Grid coarsened(int levels) {
        return new Grid(nx >> levels, ny >> levels, nz >> levels, periods);
    }

    /** The Morton key of the cell at some coordinates, wrapped along the periodic axes; or {@link #OUTSIDE}. */
    public long key(int x, int y, int z) {
        if (x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz) {
            return Morton.key(x, y, z);
        }
        boolean wraps = periods == 3 || (periods == 2 && z >= 0 && z < nz);
        return wraps ? Morton.key(Math.floorMod(x, nx), Math.floorMod(y, ny), Math.floorMod(z, nz)) : OUTSIDE;
    }

    /** The key of the cell at an offset from another. */
    public long neighbour(long key, int dx, int dy, int dz) {
        return key(Morton.coordinate(key, 0) + dx, Morton.coordinate(key, 1) + dy, Morton.coordinate(key, 2) + dz);
    }

    /** Whether an offset is at most {@code reach} cells on every axis. */
    public static boolean within(int reach, int dx, int dy, int dz) {
        return Math.abs(dx) <= reach && Math.abs(dy) <= reach && Math.abs(dz) <= reach;
    }

    /**
     * The half shell of neighbours within a reach, as offsets dx, dy, dz. An offset is <em>forward</em> if its first
     * component that is not 0 is positive.
     */
    public static int[][] forwardOffsets(int reach) {
        int side = 2 * reach + 1;
        int[][] offsets = new int[side * side * side / 2][];
        for (int i = 0; i < offsets.length; i++) {
            int at = offsets.length + 1 + i;
            offsets[i] = new int[] {at / (side * side) - reach, at / side % side - reach, at % side - reach};
        }
        return offsets;
    }

    /** The place of a cell when the cells are ordered by x, then y, then z. */
    public int index(long key) {
        return (Morton.coordinate(key, 0) * ny + Morton.coordinate(key, 1)) * nz + Morton.coordinate(key, 2);
    }
}
