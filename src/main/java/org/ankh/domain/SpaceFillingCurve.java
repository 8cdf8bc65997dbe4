package org.ankh.domain;

/**
 * The order of the leaves that a {@link Partition} cuts into one range for each rank. An octree needs Morton order. A
 * grid without an octree, on few ranks, is better cut into slabs or pencils along z: they have flat faces whatever the
 * grid's size, and the Fourier transform finds whole columns of leaves on one rank.
 *
 * @param strips the number of strips into which the y axis is cut, or 0 for Morton order. The curve runs along x
 *     through one strip and back through the next
 */
record SpaceFillingCurve(Grid grid, int strips) {
    /** A pencil with fewer columns of leaves has a larger halo than a piece of the Morton curve. */
    private static final int FEWEST_COLUMNS = 9;

    static SpaceFillingCurve of(Shape shape, int ranks) {
        Grid grid = shape.grid();
        boolean pencils = shape.depth() == 0
                && shape.block() == 0
                && (long) ranks * FEWEST_COLUMNS <= (long) grid.nx() * grid.ny()
                && grid.nz() <= 2 * Math.max(grid.nx(), grid.ny());
        int strips = (int) Math.sqrt((double) ranks * grid.ny() / grid.nx());
        return new SpaceFillingCurve(grid, pencils ? Math.max(1, Math.min(ranks, strips)) : 0);
    }

    /** A leaf's position along the curve, from its Morton key. */
    long place(long key) {
        if (strips == 0) {
            return key;
        }
        int x = Morton.coordinate(key, 0);
        int y = Morton.coordinate(key, 1);
        long strip = (long) y * strips / grid.ny();
        long row = strip * grid.nx() + (strip % 2 == 0 ? x : grid.nx() - 1 - x);
        return (row * grid.ny() + y) * grid.nz() + Morton.coordinate(key, 2);
    }

    /** The largest position along the curve. */
    long last() {
        return strips == 0 ? Morton.key(grid.nx() - 1, grid.ny() - 1, grid.nz() - 1) : strips * grid.cells() - 1;
    }
}
