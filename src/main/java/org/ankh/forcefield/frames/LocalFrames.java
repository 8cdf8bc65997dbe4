package org.ankh.forcefield.frames;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.model.Vec;
import org.ankh.parallel.Message;
import org.ankh.solver.LocalFrame;

/**
 * AMOEBA's local frames on a rank's atoms. At the start of a step it rotates a set's local moments into the global
 * frame, and at the end it turns the torques on those moments into gradients on the atoms that define the frames.
 */
public final class LocalFrames {
    /** The shape of a row whose moments do not turn. Other shapes are twice the frame's kind, plus one if axial. */
    private static final byte FIXED = -1;

    private static final LocalFrame[] KINDS = LocalFrame.values();

    private final LocalAtoms atoms;
    private final PermanentMoments term;
    private final boolean framed;
    private final byte[] shapes;

    /** For each row the links to its frame atoms, or −1. */
    private final int[] arms;

    /**
     * For each stretch of rows, the gradients that belong to atoms outside the stretch. They are added afterwards, so
     * that threads do not collide.
     */
    private final Message[] spills;

    private final AtomicLong undefined = new AtomicLong();

    public LocalFrames(LocalAtoms atoms, PermanentMoments term) {
        this.atoms = atoms;
        this.term = term;
        framed = term.kind() != Moments.CHARGES && term.framed();
        shapes = new byte[atoms.home()];
        arms = new int[framed ? 3 * atoms.home() : 0];
        Arrays.fill(shapes, FIXED);
        Arrays.fill(arms, -1);
        if (framed) {
            atoms.loops().each((worker, from, to) -> link(from, to));
        }
        spills = new Message[atoms.loops().stretches()];
        Arrays.setAll(spills, stretch -> new Message());
    }

    private void link(int from, int to) {
        Adjacency frameAtoms = term.frameAtoms();
        Multipole site = new Multipole();
        for (int row = from; row < to; row++) {
            int atom = atoms.atom(row);
            site.read(term, atom);
            for (int entry = frameAtoms.start(atom); entry < frameAtoms.end(atom) && !site.isotropic(); entry++) {
                arms[3 * row + entry - frameAtoms.start(atom)] = atoms.links().find(row, frameAtoms, entry);
                shapes[row] = (byte) (2 * term.frame(atom).ordinal() + (site.axial() ? 1 : 0));
            }
        }
    }

    /** Whether any moments, on any rank, can have a frame. */
    public boolean turns() {
        return framed;
    }

    /**
     * The index of an atom whose frame was undefined at the last rotation, or −1. Such an atom's moments are left
     * unrotated.
     */
    public long undefined() {
        return undefined.get();
    }

    /** Fills the home rows of a table that has either one column or all of a {@link Multipole}. */
    public void rotate(Table moments) {
        undefined.set(-1);
        if (moments.columns() == 1) {
            atoms.loops().each((worker, from, to) -> {
                for (int row = from; row < to; row++) {
                    moments.column(0)[row] = term.moment(atoms.atom(row), 0);
                }
            });
            return;
        }
        atoms.loops().each((worker, from, to) -> rotate(moments.arrays(), from, to));
    }

    private void rotate(double[][] moments, int from, int to) {
        FrameAxes axes = new FrameAxes();
        Multipole site = new Multipole();
        for (int row = from; row < to; row++) {
            boolean turns = orient(row, axes);
            site.read(term, atoms.atom(row));
            if (turns) {
                axes.rotate(site);
            }
            site.write(moments, row);
        }
    }

    /** Builds a row's axes if its moments turn with them. */
    private boolean orient(int row, FrameAxes axes) {
        int shape = shapes[row];
        if (shape == FIXED) {
            return false;
        }
        int count = armCount(row);
        for (int i = 0; i < count; i++) {
            axes.arm(i).read(atoms.links().separations(), 0, arms[3 * row + i]);
        }
        boolean defined = axes.orient(KINDS[shape >> 1], count, (shape & 1) == 1);
        if (!defined) {
            undefined.accumulateAndGet(atoms.indices()[row], Math::max);
        }
        return defined;
    }

    private int armCount(int row) {
        return arms[3 * row + 1] < 0 ? 1 : arms[3 * row + 2] < 0 ? 2 : 3;
    }

    /**
     * Adds the gradients that the torques in a table of derivatives give, on home atoms and ghosts, and their virial.
     */
    public void transmit(Table derivatives, Tally share) {
        atoms.loops().tally(share, (from, to, tally) -> transmit(derivatives, from, to, tally));
        for (Message spill : spills) {
            while (spill.hasNext()) {
                int row = spill.nextInt();
                for (int axis = 0; axis < 3; axis++) {
                    derivatives.column(axis)[row] += spill.next();
                }
            }
        }
    }

    private void transmit(Table derivatives, int from, int to, Tally tally) {
        FrameAxes axes = new FrameAxes();
        Vec vector = new Vec();
        Message spill = spills[from / AtomLoops.GRAIN].clear();
        for (int row = from; row < to; row++) {
            if (!orient(row, axes)) {
                continue;
            }
            vector.read(derivatives, Output.TORQUE, row);
            axes.twist(vector);
            for (int arm = 0; arm < armCount(row); arm++) {
                int other = atoms.links().row(arms[3 * row + arm]);
                axes.gradient(arm, vector);
                tally.addVirial(vector, axes.arm(arm));
                vector.subtractFrom(derivatives, 0, row);
                if (other >= from && other < to) {
                    vector.addTo(derivatives, 0, other);
                } else {
                    spill.put(other);
                    spill.put(vector.x);
                    spill.put(vector.y);
                    spill.put(vector.z);
                }
            }
        }
    }
}
