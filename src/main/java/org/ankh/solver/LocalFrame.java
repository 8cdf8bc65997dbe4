package org.ankh.solver;

/** How an atom's local axes follow from the unit vectors u, v and w towards its Z, X and Y atoms, as in AMOEBA. */
public enum LocalFrame {
    /** The moments are global. It takes no atom. */
    NONE,
    /** z along u, and x from the laboratory's axes. It takes Z. */
    Z_ONLY,
    /** z along u, and x from v. It takes Z and X. With a Y atom too, the other enantiomer gets mirrored moments. */
    Z_THEN_X,
    /** z along u + v, and x from v. It takes Z and X. */
    BISECTOR,
    /** z along u, and x from v + w. It takes all three. */
    Z_BISECT,
    /** z along u + v + w, and x from u. It takes all three. */
    THREE_FOLD
}
