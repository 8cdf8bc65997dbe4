package org.ankh.forcefield.topology;

import java.util.stream.IntStream;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.solver.LocalFrame;

/**
 * One set of permanent moments with their local frames, for the atoms of a {@link Topology}. The moments of a set
 * interact with each other and with no other set, as Tinker's point charges and multipoles do. Nothing changes the
 * arrays.
 *
 * @param kind the columns that {@link #moment} has: charges, dipoles or quadrupoles
 * @param rows gives each atom its row of moments and frames; if empty, its own
 * @param frameAtoms each atom's Z, X and Y atoms in that order, as many as its frame uses
 * @param pointCharges whether it takes the scales of point charges, and not those of multipoles
 */
public record PermanentMoments(
        Moments kind, Table moments, int[] rows, LocalFrame[] frames, Adjacency frameAtoms, boolean pointCharges) {
    /** In e. */
    public static final TermParameter CHARGE = TermParameter.numbers("charge", 1);

    /** In the local frame, in e·Å. */
    public static final TermParameter DIPOLE = TermParameter.numbers("dipole", 3);

    /** In the local frame, as xx, yy, zz, xy, xz, yz in e·Å². */
    public static final TermParameter QUADRUPOLE = TermParameter.numbers("quadrupole", 6);

    /** The ordinal of the {@link LocalFrame}. */
    public static final TermParameter FRAME = TermParameter.sizes("frame");

    /** The Z, X and Y atoms. */
    public static final TermParameter FRAME_ATOMS = TermParameter.atoms("frame_atoms", 3);

    /** Point charges, a row for each atom. Takes the table over. */
    public static PermanentMoments charges(Table charges) {
        return new PermanentMoments(Moments.CHARGES, charges, new int[0], new LocalFrame[0], Adjacency.NONE, true);
    }

    /** Global moments, a row for each atom. Takes the table over. */
    public static PermanentMoments global(Moments kind, Table moments) {
        return new PermanentMoments(kind, moments, new int[0], new LocalFrame[0], Adjacency.NONE, false);
    }

    /** Multipoles in local frames, whose kind is at least the {@link #order} of the moments. Takes the arrays over. */
    public static PermanentMoments local(
            Moments kind, Table moments, int[] rows, LocalFrame[] frames, Adjacency frameAtoms) {
        return kind == Moments.CHARGES
                ? new PermanentMoments(kind, moments, rows, new LocalFrame[0], Adjacency.NONE, false)
                : new PermanentMoments(kind, moments, rows, frames, frameAtoms, false);
    }

    /** The lowest kind that holds all of a table's moments. Lower kinds have faster kernels. */
    public static Moments order(Table moments) {
        int last = 0;
        for (int column = 0; column < moments.columns(); column++) {
            for (int row = 0; row < moments.rows() && last < column; row++) {
                last = moments.column(column)[row] == 0 ? last : column;
            }
        }
        return Moments.holding(last);
    }

    /** A component of the moments in the atom's local frame, in e, e·Å and e·Å², before any inversion for chirality. */
    public double moment(int atom, int column) {
        return moments.column(column)[row(atom)];
    }

    public LocalFrame frame(int atom) {
        return frames.length == 0 ? LocalFrame.NONE : frames[row(atom)];
    }

    private int row(int atom) {
        return rows.length == 0 ? atom : rows[atom];
    }

    /** Whether the moments are given in local frames. All parts of a system agree on it. */
    @SuppressWarnings("ReferenceEquality")
    public boolean framed() {
        return frameAtoms != Adjacency.NONE;
    }

    /** Whether every moment is zero. */
    public boolean vanishes() {
        return IntStream.range(0, moments.rows()).noneMatch(this::rowActs);
    }

    public boolean hasMoment(int atom) {
        return rowActs(row(atom));
    }

    private boolean rowActs(int row) {
        for (int column = 0; column < kind.columns(); column++) {
            if (moments.column(column)[row] != 0) {
                return true;
            }
        }
        return false;
    }

    /** The factor on a pair's energy in this set. */
    public double scale(PairScales scales) {
        return pointCharges ? scales.charge() : scales.multipole();
    }

    /** What is added to a pair's scaled product of charges in this set. */
    public double chargeProduct(PairScales scales) {
        return pointCharges ? scales.chargeProduct() : 0;
    }
}
