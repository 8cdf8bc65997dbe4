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
    private final boolean pointCharges;

    private PermanentTerm(
            Moments kind, Table moments, int[] rows, FrameKind[] frames, Adjacency frameAtoms, boolean pointCharges) {
        this.kind = kind;
        this.moments = moments;
        this.rows = rows;
        this.frames = frames;
        this.frameAtoms = frameAtoms;
        this.pointCharges = pointCharges;
    }

    /** Point charges, a row for each atom. Takes the table over. */
    public static PermanentTerm charges(Table charges) {
        return new PermanentTerm(Moments.CHARGES, charges, new int[0], new FrameKind[0], Adjacency.NONE, true);
    }

    /** Global moments, a row for each atom. Takes the table over. */
    public static PermanentTerm global(Moments kind, Table moments) {
        return new PermanentTerm(kind, moments, new int[0], new FrameKind[0], Adjacency.NONE, false);
    }

    /**
     * Multipoles in local frames. Takes the arrays over.
     *
     * @param kind at least {@link #order} of the moments
     * @param rows gives each atom its row of moments and frames; if empty, its own
     */
    public static PermanentTerm local(
            Moments kind, Table moments, int[] rows, FrameKind[] frames, Adjacency frameAtoms) {
        return kind == Moments.CHARGES
                ? new PermanentTerm(kind, moments, rows, new FrameKind[0], Adjacency.NONE, false)
                : new PermanentTerm(kind, moments, rows, frames, frameAtoms, false);
    }

    /** The lowest kind that holds all of a table's moments. Lower kinds have faster kernels. */
    public static Moments order(Table moments) {
        int last = 0;
        for (int column = 0; column < moments.columns(); column++) {
            for (int row = 0; row < moments.rows() && last < column; row++) {
                last = moments.column(column)[row] == 0 ? last : column;
            }
        }
        return last < Moments.DIPOLE
                ? Moments.CHARGES
                : last < Moments.QUADRUPOLE ? Moments.DIPOLES : Moments.QUADRUPOLES;
    }

    /** The columns that {@link #moment} has: charges, dipoles or quadrupoles. */
    public Moments kind() {
        return kind;
    }

    /** A component of the moments in the atom's local frame, in e, e·Å and e·Å², before any inversion for chirality. */
    public double moment(int atom, int column) {
        return moments.column(column)[row(atom)];
    }

    public FrameKind frame(int atom) {
        return frames.length == 0 ? FrameKind.NONE : frames[row(atom)];
    }

    private int row(int atom) {
        return rows.length == 0 ? atom : rows[atom];
    }

    /** Whether the moments are given in local frames. All parts of a system agree on it. */
    @SuppressWarnings("ReferenceEquality")
    public boolean framed() {
        return frameAtoms != Adjacency.NONE;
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

    /** Whether it takes the scales of point charges, and not those of multipoles. */
    public boolean pointCharges() {
        return pointCharges;
    }

    /** The factor on a pair's energy in this term. */
    public double scale(PairScales scales) {
        return pointCharges ? scales.charge() : scales.multipole();
    }

    /** What is added to a pair's scaled product of charges in this term. */
    public double chargeProduct(PairScales scales) {
        return pointCharges ? scales.chargeProduct() : 0;
    }
}
