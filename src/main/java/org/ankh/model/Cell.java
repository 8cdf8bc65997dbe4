package org.ankh.model;

/**
 * The boundary of a system: periodic along all three vectors of a lattice, or open.
 *
 * @param lattice the cell's vectors; the unit cube, and meaningless, for an open boundary
 */
public record Cell(boolean periodic, Lattice lattice) {
    /** No images. */
    public static final Cell OPEN = new Cell(false, Lattice.box(1, 1, 1));

    public static Cell of(Lattice lattice) {
        return new Cell(true, lattice);
    }
}
