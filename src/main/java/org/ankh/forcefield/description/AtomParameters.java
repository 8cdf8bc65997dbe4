package org.ankh.forcefield.description;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.FrameRules;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Moments;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Polarization;

/**
 * Turns per-atom electrostatic parameters into moments, frames and polarizabilities. It serves the sources that list
 * each atom's own values: a caller's arrays, and OpenMM's files.
 */
public final class AtomParameters {
    /** The first columns of an atom's row. The ten moments lead, as in a table of {@link Moments#QUADRUPOLES}. */
    public static final ColumnLayout LAYOUT = new ColumnLayout(
            0,
            List.of(
                    PermanentMoments.CHARGE,
                    PermanentMoments.DIPOLE,
                    PermanentMoments.QUADRUPOLE,
                    PermanentMoments.FRAME,
                    PermanentMoments.FRAME_ATOMS,
                    PolarizationModel.POLARIZABILITY,
                    PolarizationModel.DAMPING_VOLUME,
                    PolarizationModel.THOLE,
                    PolarizationModel.DIRECT_THOLE,
                    PolarizationModel.GROUP));

    /** The column of the kind of frame. The frame's three atoms follow. */
    public static final int FRAME = LAYOUT.column(PermanentMoments.FRAME);

    public static final int POLARIZABILITY = LAYOUT.column(PolarizationModel.POLARIZABILITY);
    public static final int DAMPING_VOLUME = LAYOUT.column(PolarizationModel.DAMPING_VOLUME);
    public static final int THOLE = LAYOUT.column(PolarizationModel.THOLE);
    public static final int DIRECT_THOLE = LAYOUT.column(PolarizationModel.DIRECT_THOLE);

    /** The first column that a source may use for values of its own. */
    public static final int END = LAYOUT.end();

    private static final LocalFrame[] KINDS = LocalFrame.values();

    private AtomParameters() {}

    /** Passes on the atoms of a row's frame. */
    public static void frameAtoms(AtomRows rows, int row, LongConsumer atoms) {
        for (int axis = 1;
                axis <= FrameRules.atoms(KINDS[(int) rows.get(row, FRAME)], rows.get(row, FRAME + 3) >= 0);
                axis++) {
            atoms.accept((long) rows.get(row, FRAME + axis));
        }
    }

    /** Only the subsystem's own atoms get frames. */
    public static PermanentMoments multipoles(Moments kind, Subsystem subsystem, Bonds bonds) {
        AtomRows rows = subsystem.rows();
        LocalFrame[] frames = new LocalFrame[rows.count()];
        Arrays.setAll(frames, row -> subsystem.owns(row) ? KINDS[(int) rows.get(row, FRAME)] : LocalFrame.NONE);
        Adjacency frameAtoms = subsystem.namedAtoms(bonds, (row, atoms) -> frameAtoms(rows, row, atoms));
        return PermanentMoments.local(kind, rows.columns(0, kind.columns()), new int[0], frames, frameAtoms);
    }

    public static PolarizationModel polarization(Polarization mode, PermanentMoments source, AtomRows rows) {
        Map<Polarizability, Integer> known = new LinkedHashMap<>();
        int[] species = new int[rows.count()];
        for (int row = 0; row < species.length; row++) {
            Damping damping = new Damping(rows.get(row, THOLE), rows.get(row, DIRECT_THOLE));
            double alpha = rows.get(row, POLARIZABILITY);
            double volume = rows.get(row, DAMPING_VOLUME);
            Polarizability own = new Polarizability(alpha, Double.isNaN(volume) ? alpha : volume, damping, 0);
            species[row] = known.computeIfAbsent(own, absent -> known.size());
        }
        return new PolarizationModel(mode, source, species, List.copyOf(known.keySet()));
    }
}
