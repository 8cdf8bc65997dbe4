package org.ankh.forcefield.topology;

import org.ankh.solver.LocalFrame;

/** What the kinds of {@link LocalFrame} mean for the readers and the builder that assign them. */
public final class FrameRules {
    private FrameRules() {}

    /** The kind that the signs of the three defining types in a Tinker multipole record select. */
    public static LocalFrame of(int z, int x, int y) {
        if (x < 0 && y < 0) {
            return z < 0 ? LocalFrame.THREE_FOLD : LocalFrame.Z_BISECT;
        }
        if (z < 0 || x < 0) {
            return LocalFrame.BISECTOR;
        }
        if (z == 0) {
            return LocalFrame.NONE;
        }
        return x == 0 ? LocalFrame.Z_ONLY : LocalFrame.Z_THEN_X;
    }

    /** How many of the Z, X and Y atoms a kind uses, given whether there is a Y atom. */
    public static int atoms(LocalFrame kind, boolean withY) {
        return switch (kind) {
            case NONE -> 0;
            case Z_ONLY -> 1;
            case Z_THEN_X -> withY ? 3 : 2;
            case BISECTOR -> 2;
            case Z_BISECT, THREE_FOLD -> 3;
        };
    }
}
