package org.ankh.plan;

import org.ankh.domain.Grid;
import org.ankh.domain.Placement;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;

/**
 * The space that a grid must cover: a periodic cell, or for an open boundary a box around the sites.
 *
 * @param basis the whole-number combinations of the cell's vectors that the grid follows
 * @param centre the middle of the region, in its own fractional coordinates
 */
public record Region(boolean periodic, Lattice lattice, double[] basis, double[] centre) {
    /** Away from the simple fractions where crystals have their atoms, since errors peak on the faces of a leaf. */
    private static final double[] CORNER = {-0.27, -0.23, -0.29};

    /** Room around an open system for its atoms to move in, in Å. */
    private static final double MARGIN = 1;

    /** A change of the cell, as a strain, that the error model's margin absorbs. */
    public static final double TOLERATED_STRAIN = 0.04;

    private static final double[] IDENTITY = {1, 0, 0, 0, 1, 0, 0, 0, 1};

    /** A periodic cell by its shortest vectors, or if {@code asGiven}, by its own and centred on the origin. */
    static Region of(Lattice cell, boolean asGiven) {
        double[] basis = asGiven ? IDENTITY : cell.reduction();
        return new Region(true, cell.combined(basis), basis, new double[asGiven ? 3 : 0]);
    }

    /** The box from one corner to another. */
    static Region around(double[] low, double[] high) {
        double[] sides = new double[3];
        double[] centre = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            sides[axis] = (high[axis] - low[axis]) * 1.01 + 2 * MARGIN;
            centre[axis] = (high[axis] + low[axis]) / 2 / sides[axis];
        }
        return new Region(false, Lattice.box(sides[0], sides[1], sides[2]), IDENTITY, centre);
    }

    /** The vectors of a leaf. With an open boundary, leaves are cubes and the grid may overhang. */
    Lattice edges(Grid grid) {
        if (periodic) {
            return lattice.scaled(1.0 / grid.nx(), 1.0 / grid.ny(), 1.0 / grid.nz());
        }
        double side = 0;
        for (int axis = 0; axis < 3; axis++) {
            side = Math.max(side, lattice.length(axis) / grid.count(axis));
        }
        return Lattice.box(side, side, side);
    }

    /** Lays a grid over this region, as it is for a cell that {@link #resembles} the planned one. */
    public Placement place(Grid grid, Cell cell) {
        Lattice edges =
                periodic ? new Region(true, cell.lattice().combined(basis), basis, centre).edges(grid) : edges(grid);
        double[] corner = CORNER.clone();
        for (int axis = 0; axis < centre.length; axis++) {
            corner[axis] = centre[axis] * lattice.length(axis) / edges.length(axis) - grid.count(axis) / 2.0;
        }
        return new Placement(grid, edges, corner[0], corner[1], corner[2]);
    }

    /** Whether a plan for this region still serves a cell. */
    public boolean resembles(Cell cell) {
        return !periodic || (cell.periodic() && lattice.strainTo(cell.lattice().combined(basis)) <= TOLERATED_STRAIN);
    }
}
