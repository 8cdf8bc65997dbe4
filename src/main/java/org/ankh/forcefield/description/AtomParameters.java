package org.ankh.forcefield.description;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.FrameKind;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Moments;

/** The columns of {@link AtomRows} that list each atom's own parameters. They follow its ten local moments. */
public final class AtomParameters {
    /** The ordinal of its {@link FrameKind}. The indices of its Z, X and Y atoms follow, with −1 for no Y atom. */
    public static final int FRAME = 10;

    public static final int POLARIZABILITY = 14;
    public static final int DAMPING_VOLUME = 15;
    public static final int THOLE = 16;
    public static final int DIRECT_THOLE = 17;

    /** The first column that is left to the user of these. */
    public static final int END = 18;

    private static final FrameKind[] KINDS = FrameKind.values();

    private AtomParameters() {}

    /** Passes on the atoms of a row's frame. */
    public static void frameAtoms(AtomRows rows, int row, LongConsumer atoms) {
        for (int axis = 1; axis <= KINDS[(int) rows.get(row, FRAME)].atoms(rows.get(row, FRAME + 3) >= 0); axis++) {
            atoms.accept((long) rows.get(row, FRAME + axis));
        }
    }

    /** Only the excerpt's own atoms get frames. */
    public static PermanentTerm multipoles(Moments kind, Excerpt excerpt, Bonds bonds) {
        AtomRows rows = excerpt.rows();
        FrameKind[] frames = new FrameKind[rows.count()];
        Adjacency.Builder lists = new Adjacency.Builder(frames.length);
        for (int row = 0; row < frames.length; row++) {
            int own = row;
            frames[row] = excerpt.owns(row) ? KINDS[(int) rows.get(row, FRAME)] : FrameKind.NONE;
            if (excerpt.owns(row)) {
                frameAtoms(rows, row, atom -> {
                    int other = excerpt.row(atom);
                    lists.add(other, bonds.shift(own, other));
                });
            }
            lists.finishAtom();
        }
        return PermanentTerm.local(kind, rows.columns(0, kind.columns()), new int[0], frames, lists.build());
    }

    public static PolarizationModel polarization(PolarizationMode mode, PermanentTerm source, AtomRows rows) {
        Map<Polarizability, Integer> known = new LinkedHashMap<>();
        int[] species = new int[rows.count()];
        for (int row = 0; row < species.length; row++) {
            Damping damping = new Damping(rows.get(row, THOLE), rows.get(row, DIRECT_THOLE));
            Polarizability own =
                    new Polarizability(rows.get(row, POLARIZABILITY), rows.get(row, DAMPING_VOLUME), damping, 0);
            species[row] = known.computeIfAbsent(own, absent -> known.size());
        }
        return new PolarizationModel(mode, source, species, List.copyOf(known.keySet()));
    }
}
