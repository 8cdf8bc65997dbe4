package org.ankh.solver;

import org.ankh.model.Cell;
import org.ankh.model.Lattice;

/** The boundary of a system: a cell that is periodic along three vectors, a slab, or open space. Immutable. */
public final class Box {
    private static final Box OPEN = new Box(Cell.OPEN);

    final Cell cell;

    Box(Cell cell) {
        this.cell = cell;
    }

    /**
     * Open space, without images.
     *
     * @return the boundary
     */
    public static Box open() {
        return OPEN;
    }

    /**
     * A cell with right angles.
     *
     * @param a its length along x, in Å
     * @param b its length along y
     * @param c its length along z
     * @return the cell
     */
    public static Box rectangular(double a, double b, double c) {
        return new Box(Cell.of(Lattice.box(a, b, c)));
    }

    /**
     * Any cell.
     *
     * @param vectors ax, ay, az, bx, by, bz, cx, cy, cz in Å
     * @return the cell
     * @throws IllegalArgumentException if the vectors span no volume
     */
    public static Box of(double... vectors) {
        return new Box(Cell.of(new Lattice(vectors)));
    }

    /**
     * A slab: periodic along two vectors, and open across them. Its energy is the exact two-dimensional lattice sum,
     * so it must have no net charge.
     *
     * @param vectors ax, ay, az, bx, by, bz in Å
     * @return the boundary
     * @throws IllegalArgumentException if the vectors span no area
     */
    public static Box slab(double... vectors) {
        return new Box(Cell.slab(vectors));
    }

    /**
     * Tells a cell or a slab from open space.
     *
     * @return whether there are images
     */
    public boolean periodic() {
        return cell.periodic();
    }

    /**
     * The cell.
     *
     * @return ax, ay, az, bx, by, bz, cx, cy, cz in Å, in a new array; six for a slab, and none for open space
     */
    public double[] vectors() {
        return cell.lattice().components(cell.periods());
    }
}
