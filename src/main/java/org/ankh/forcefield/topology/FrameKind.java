package org.ankh.forcefield.topology;

/** How a local frame follows from the unit vectors u, v, w towards its Z, X and Y atoms. */
public enum FrameKind {
    /** The moments are global. */
    NONE,
    /** z along u; x from the laboratory's x or y. */
    Z_ONLY,
    /** z along u; x from v. A Y atom, if there is one, decides the chirality. */
    Z_THEN_X,
    /** z along u + v; x from v. */
    BISECTOR,
    /** z along u; x from v + w. */
    Z_BISECT,
    /** z along u + v + w; x from u. */
    THREE_FOLD;

    /** The kind that the signs of a multipole record's defining types select. */
    public static FrameKind of(int z, int x, int y) {
        if (x < 0 && y < 0) {
            return z < 0 ? THREE_FOLD : Z_BISECT;
        }
        if (z < 0 || x < 0) {
            return BISECTOR;
        }
        if (z == 0) {
            return NONE;
        }
        return x == 0 ? Z_ONLY : Z_THEN_X;
    }

    /** How many of the Z, X and Y atoms it uses, given whether there is a Y atom. */
    public int atoms(boolean withY) {
        return switch (this) {
            case NONE -> 0;
            case Z_ONLY -> 1;
            case Z_THEN_X -> withY ? 3 : 2;
            case BISECTOR -> 2;
            case Z_BISECT, THREE_FOLD -> 3;
        };
    }
}
