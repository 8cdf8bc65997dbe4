package org.ankh.domain;

/**
 * The order of the leaves in which each rank owns one stretch. An octree needs that of the Morton keys. A grid without
 * one, on few ranks, is better cut into slabs or pencils along z: they have flat faces whatever the grid's size, and
 * the Fourier transform finds whole columns on one rank.
 *
 * @param strips how many strips the y axis is cut into, which are walked along x, to and fro; 0 for Morton's order
 */
record Curve(Grid grid, int strips) {
    /** A thinner pencil has more halo than a piece of Morton's curve. */
    private static final int FEWEST_COLUMNS = 9;

    static Curve of(Shape shape, int ranks) {
        Grid grid = shape.grid();
        boolean pencils = shape.depth() == 0
                && shape.block() == 0
                && (long) ranks * FEWEST_COLUMNS <= (long) grid.nx() * grid.ny()
                && grid.nz() <= 2 * Math.max(grid.nx(), grid.ny());
        int strips = (int) Math.sqrt((double) ranks * grid.ny() / grid.nx());
        return new Curve(grid, pencils ? Math.max(1, Math.min(ranks, strips)) : 0);
    }

    /** Of a leaf, from its Morton key. */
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

    /** No place is larger. */
    long last() {
        return strips == 0 ? Morton.key(grid.nx() - 1, grid.ny() - 1, grid.nz() - 1) : strips * grid.cells() - 1;
    }
}
