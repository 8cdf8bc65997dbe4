package org.ankh.forcefield.topology;

import org.ankh.model.Moments;
import org.ankh.model.Table;

/** One set of permanent moments that interact with each other and with no other set. Immutable. */
public final class PermanentTerm {
    private final Moments kind;
    private final Table moments;
    private final int[] rows;
    private final FrameKind[] frames;
    private final Adjacency frameAtoms;
    private final Partners partners;

    /** Takes the arrays over. {@code rows} gives each atom its row of moments and frames; if empty, its own. */
    PermanentTerm(
            Moments kind, Table moments, int[] rows, FrameKind[] frames, Adjacency frameAtoms, Partners partners) {
        this.kind = kind;
        this.moments = moments;
        this.rows = rows;
        this.frames = frames;
        this.frameAtoms = frameAtoms;
        this.partners = partners;
    }

    /** Global moments, a row for each atom, without frames or scaled pairs. Takes the table over. */
    public static PermanentTerm global(Moments kind, Table moments) {
        return new PermanentTerm(kind, moments, new int[0], new FrameKind[0], Adjacency.NONE, Partners.NONE);
    }

    /** The columns that {@link #moment} has: charges, dipoles or quadrupoles. */
    public Moments kind() {
        return kind;
    }

    /** A component of the moments in the atom's local frame, in e, e·Å and e·Å², before any inversion for chirality. */
    public double moment(int atom, int column) {
        return moments.column(column)[rows.length == 0 ? atom : rows[atom]];
    }

    public FrameKind frame(int atom) {
        return frames.length == 0 ? FrameKind.NONE : frames[rows[atom]];
    }

    /** Each atom's Z, X and Y atoms in that order, as many as its frame uses. */
    public Adjacency frameAtoms() {
        return frameAtoms;
    }

    /** Whether every moment is zero. */
    public boolean vanishes() {
        for (int column = 0; column < kind.columns(); column++) {
            for (int row = 0; row < moments.rows(); row++) {
                if (moments.column(column)[row] != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    public Partners partners() {
        return partners;
    }
}
