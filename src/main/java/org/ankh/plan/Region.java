package org.ankh.plan;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.domain.Placement;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;

/**
 * The space that a grid must cover: the cell along its periodic vectors, and the extent of the sites along the open
 * ones. A plan keeps its region, and lays its grid over that region anew for each frame's cell.
 *
 * @param periods how many of the vectors, from the first, are periodic
 * @param basis the combinations of the cell's vectors that the grid follows
 * @param centre the middle of the region along each open vector, in Å
 * @param centred whether a periodic grid has the origin in its middle
 */
public record Region(int periods, Lattice lattice, double[] basis, double[] centre, boolean centred) {
    /**
     * Where a periodic grid starts, in leaves. Errors peak on the faces of a leaf, so the faces avoid the simple
     * fractions at which crystals have their atoms.
     */
    private static final double[] CORNER = {-0.27, -0.23, -0.29};

    /** Room along an open vector for the atoms to move in, in Å. */
    private static final double MARGIN = 1;

    /** A slab's leaves may be this much thicker or thinner than they are wide. */
    static final double SLAB_ASPECT = 1.12;

    /** A change of the cell, as a strain, that the error model's margin absorbs. */
    public static final double TOLERATED_STRAIN = 0.04;

    private static final double[] IDENTITY = {1, 0, 0, 0, 1, 0, 0, 0, 1};

    /**
     * The region around all ranks' sites. The grid follows the cell's shortest vectors, or if {@code asGiven} the
     * cell's own vectors, centred on the origin. Collective.
     */
    public static Region around(Ranks ranks, Cell cell, Table positions, boolean asGiven) {
        double[] extremes = extremes(ranks, cell.lattice(), positions);
        if (!Arrays.stream(extremes).allMatch(extreme -> extreme < 1e9)) {
            throw new InputException("a position is not a finite number within 1e9 Å of the origin");
        }
        double[] basis = asGiven ? IDENTITY.clone() : cell.lattice().reduction();
        double[] centre = new double[3];
        for (int index = cell.periods(); index < 3; index++) {
            basis[4 * index] = (extremes[3 + index] + extremes[index]) * 1.01 + 2 * MARGIN;
            centre[index] = (extremes[3 + index] - extremes[index]) / 2;
        }
        return new Region(cell.periods(), cell.lattice().combined(basis), basis, centre, asGiven);
    }

    /** For all ranks' sites, minus the least distance along each vector, and then the greatest distance. Collective. */
    public static double[] extremes(Ranks ranks, Lattice lattice, Table positions) {
        double[] extremes = new double[6];
        Arrays.fill(extremes, Double.NEGATIVE_INFINITY);
        for (int index = 0; index < 3; index++) {
            double length = lattice.length(index);
            for (int row = 0; row < positions.rows(); row++) {
                double distance = length * lattice.fraction(index, positions, row);
                extremes[index] = Math.max(extremes[index], -distance);
                extremes[3 + index] = Math.max(extremes[3 + index], distance);
            }
        }
        ranks.max(extremes);
        Arrays.setAll(extremes, i -> extremes[i] == Double.NEGATIVE_INFINITY ? 0 : extremes[i]);
        return extremes;
    }

    /** Whether all vectors are periodic. */
    public boolean periodic() {
        return periods == 3;
    }

    /** The region of a cell that is tiled along its periodic vectors. */
    Region tiled(Lattice cell, int[] copies) {
        Lattice tiled = cell.scaled(copies[0], copies[1], copies[2]);
        double[] weights = centred ? IDENTITY.clone() : tiled.reduction();
        for (int index = periods; index < 3; index++) {
            weights[4 * index] = basis[4 * index];
        }
        return new Region(periods, tiled.combined(weights), weights, centre, centred);
    }

    /** This region, moved so that its middle is that of another region. */
    public Region movedTo(Region other) {
        return new Region(periods, lattice, basis, other.centre, centred);
    }

    /** By what factor this region would have to grow along its open vectors to be as long as another. */
    public double shortfall(Region other) {
        double factor = 1;
        for (int index = periods; index < 3; index++) {
            factor = Math.max(factor, other.basis[4 * index] / basis[4 * index]);
        }
        return factor;
    }

    /** This region, longer by a factor along all its open vectors. */
    public Region stretched(double factor) {
        double[] weights = basis.clone();
        for (int index = periods; index < 3; index++) {
            weights[4 * index] *= factor;
        }
        return atLeast(new Region(periods, lattice, weights, centre, centred));
    }

    /** This region, made as long as another along the open vectors where it is shorter. */
    Region atLeast(Region other) {
        double[] weights = basis.clone();
        double[] factors = {1, 1, 1};
        for (int index = periods; index < 3 && other.periods == periods; index++) {
            weights[4 * index] = Math.max(basis[4 * index], other.basis[4 * index]);
            factors[index] = weights[4 * index] / basis[4 * index];
        }
        return new Region(periods, lattice.scaled(factors[0], factors[1], factors[2]), weights, centre, centred);
    }

    /** The vectors of a leaf. Along open vectors the grid may overhang, so that leaves are about cubes. */
    Lattice edges(Grid grid) {
        Lattice even = lattice.scaled(1.0 / grid.nx(), 1.0 / grid.ny(), 1.0 / grid.nz());
        if (periods == 0) {
            return Lattice.box(even.longest(), even.longest(), even.longest());
        }
        double thinnest = Math.sqrt(even.length(0) * even.length(1)) / SLAB_ASPECT;
        return periodic() ? even : even.scaled(1, 1, Math.max(1, thinnest / even.length(2)));
    }

    /** Lays a grid over this region, as it is for a cell that {@link #resembles} the planned one. */
    public Placement place(Grid grid, Cell cell) {
        Lattice now = periods == 0 ? lattice : cell.lattice().combined(basis);
        Lattice edges = new Region(periods, now, basis, centre, centred).edges(grid);
        double[] corner = CORNER.clone();
        for (int axis = centred ? 0 : periods; axis < 3; axis++) {
            corner[axis] = centre[axis] / edges.length(axis) - grid.count(axis) / 2.0;
        }
        return new Placement(grid, edges, corner[0], corner[1], corner[2]);
    }

    /** Whether a plan for this region still serves a cell. */
    public boolean resembles(Cell cell) {
        return periods == 0
                || (cell.periods() == periods && lattice.strainTo(cell.lattice().combined(basis)) <= TOLERATED_STRAIN);
    }
}
