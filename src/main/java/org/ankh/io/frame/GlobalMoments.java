package org.ankh.io.frame;

import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.share.AtomRange;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.jspecify.annotations.Nullable;

/**
 * Holds the moments of a format without bonds or local frames: extended XYZ, PQR and the paper's. It notices when a
 * frame repeats the last frame's moments, so that the solver can keep its plan.
 */
public final class GlobalMoments implements FileRecipe {
    private final Moments kind;
    private final double coulomb;
    private @Nullable AtomRows previous;

    public GlobalMoments(Moments kind, double coulomb) {
        this.kind = kind;
        this.coulomb = coulomb;
    }

    public Moments kind() {
        return kind;
    }

    /** An empty table for the moments of a frame's atoms. */
    public AtomRows start(AtomRange range) {
        return new AtomRows(kind.columns(), 0, range.capacity());
    }

    /** Stores a quadrupole given as nine components by rows. Only its symmetric, traceless part has a field. */
    public static void setQuadrupole(AtomRows rows, int row, double[] tensor) {
        double mean = (tensor[0] + tensor[4] + tensor[8]) / 3;
        for (int a = 0; a < 3; a++) {
            for (int b = a; b < 3; b++) {
                double value = (tensor[3 * a + b] + tensor[3 * b + a]) / 2 - (a == b ? mean : 0);
                rows.set(row, Moments.QUADRUPOLE + Moments.symmetric(a, b), value);
            }
        }
    }

    /** Ends a frame. If no moment has changed, the result holds the last frame's table. */
    public FrameContents finish(@Nullable Cell cell, AtomRows rows) {
        if (previous == null || previous.count() != rows.count() || previous.mismatch(rows) >= 0) {
            previous = rows;
        }
        return new FrameContents(cell, previous, this);
    }

    @Override
    public Topology topology(Subsystem subsystem) {
        return Topology.global(kind, subsystem.rows().columns(0, kind.columns()))
                .withCoulomb(coulomb);
    }
}
