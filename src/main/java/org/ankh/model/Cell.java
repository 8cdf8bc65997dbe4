package org.ankh.model;

import java.util.Locale;

/**
 * The boundary of a system: periodic along all three vectors of a lattice, along the first two, or open.
 *
 * @param periods how many of the vectors, from the first, lead to images: 3, 2 or 0
 * @param lattice the cell's vectors. A slab's third is the unit normal, and an open boundary has the unit cube
 */
public record Cell(int periods, Lattice lattice) {
    /** No images. */
    public static final Cell OPEN = new Cell(0, Lattice.box(1, 1, 1));

    /** The net charge, as a share of the root of the sum of squared charges, that rounding in a file may leave. */
    private static final double NEUTRAL = 1e-4;

    public static Cell of(Lattice lattice) {
        return new Cell(3, lattice);
    }

    /** Periodic along two vectors, given as ax, ay, az, bx, by, bz, and open across them. */
    public static Cell slab(double... vectors) {
        if (vectors.length != 6) {
            throw new InputException("a slab's two vectors need 6 components, not " + vectors.length);
        }
        double[] v = vectors;
        double x = v[1] * v[5] - v[2] * v[4];
        double y = v[2] * v[3] - v[0] * v[5];
        double z = v[0] * v[4] - v[1] * v[3];
        double area = Math.sqrt(x * x + y * y + z * z);
        if (area == 0) {
            throw new InputException("the cell is flat: its two periodic vectors enclose no area");
        }
        return new Cell(2, new Lattice(v[0], v[1], v[2], v[3], v[4], v[5], x / area, y / area, z / area));
    }

    /** Whether there are any images. */
    public boolean periodic() {
        return periods > 0;
    }

    /** Whether there are images along one of the vectors. */
    public boolean periodic(int index) {
        return index < periods;
    }

    public boolean isSlab() {
        return periods == 2;
    }

    /** Refuses a slab with a net charge, given the sums of the charges and of their squares. */
    public void checkCharge(double net, double squares) {
        if (isSlab() && Math.abs(net) > NEUTRAL * Math.max(1, Math.sqrt(squares))) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the slab has a net charge of %.4g e: the field of a charged sheet does not fall off, so its"
                            + " energy is infinite; add counter-ions",
                    net));
        }
    }

    /**
     * Moves a separation by whole periodic vectors to the image that another separation roughly is. The difference of
     * two close points' own coordinates is exact, and stays so if they are in one image.
     */
    public void moveToImage(double[] separation, double[] roughly) {
        double[] cells = new double[3];
        for (int index = 0; index < periods; index++) {
            cells[index] = Math.rint(lattice.fraction(
                    index, roughly[0] - separation[0], roughly[1] - separation[1], roughly[2] - separation[2]));
        }
        for (int axis = 0; axis < 3; axis++) {
            separation[axis] += lattice.cartesian(axis, cells[0], cells[1], cells[2]);
        }
    }

    /** This cell without the images along its third vector. */
    public Cell asSlab() {
        return slab(lattice.components(2));
    }
}
