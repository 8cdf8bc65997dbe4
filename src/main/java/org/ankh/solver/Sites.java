package org.ankh.solver;

import org.ankh.model.Moments;
import org.ankh.model.Table;

/**
 * A view of the caller's arrays of positions and moments. Nothing is copied or changed, so one view serves a whole
 * simulation while the arrays are updated in place. A site acts as q + μ·∇ + Θ:∇∇, with moments in the global frame.
 */
public final class Sites {
    private static final double[] NONE = new double[0];

    private final double[] positions;
    private final double[] charges;
    private final double[] dipoles;
    private final double[] quadrupoles;

    private Sites(double[] positions, double[] charges, double[] dipoles, double[] quadrupoles) {
        this.positions = positions;
        this.charges = charges;
        this.dipoles = dipoles;
        this.quadrupoles = quadrupoles;
    }

    /**
     * Point charges.
     *
     * @param positions x, y, z of each site in Å, inside the cell or not
     * @param charges one for each site, in e
     * @return the view
     */
    public static Sites of(double[] positions, double[] charges) {
        return new Sites(checked("positions", positions, 3, charges.length), charges, NONE, NONE);
    }

    /**
     * The same sites with dipoles.
     *
     * @param values x, y, z of each dipole in e·Å
     * @return a new view
     */
    public Sites withDipoles(double[] values) {
        return new Sites(positions, charges, checked("dipoles", values, 3, count()), quadrupoles);
    }

    /**
     * The same sites with quadrupoles. Θ is a third of Buckingham's quadrupole. A trace has no field, and is ignored.
     *
     * @param values xx, yy, zz, xy, xz, yz of each Θ in e·Å²
     * @return a new view
     */
    public Sites withQuadrupoles(double[] values) {
        return new Sites(positions, charges, dipoles, checked("quadrupoles", values, 6, count()));
    }

    /**
     * The number of sites.
     *
     * @return the length of the array of charges
     */
    public int count() {
        return charges.length;
    }

    /** The highest order of the moments. */
    int order() {
        return quadrupoles.length > 0 ? 2 : dipoles.length > 0 ? 1 : 0;
    }

    void copyTo(Table positionColumns, Moments kind, Table moments) {
        positionColumns.resize(3, count());
        moments.reset(kind.columns(), count());
        positionColumns.spread(positions, 0, 3);
        moments.spread(charges, 0, 1);
        if (dipoles.length > 0) {
            moments.spread(dipoles, Moments.DIPOLE, 3);
        }
        if (quadrupoles.length > 0) {
            moments.spread(quadrupoles, Moments.QUADRUPOLE, 6);
        }
        for (int at = 0; at < quadrupoles.length; at += 6) {
            double third = (quadrupoles[at] + quadrupoles[at + 1] + quadrupoles[at + 2]) / 3;
            for (int axis = 0; axis < 3; axis++) {
                moments.column(Moments.QUADRUPOLE + axis)[at / 6] -= third;
            }
        }
    }

    private static double[] checked(String name, double[] values, int width, int sites) {
        Checks.length(name, values.length, width, sites, "sites");
        return values;
    }
}
