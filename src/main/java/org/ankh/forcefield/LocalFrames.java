package org.ankh.forcefield;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.ankh.comm.Message;
import org.ankh.forcefield.topology.FrameKind;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** Turns a term's local moments into global ones, and the torques on them into gradients on the frame atoms. */
final class LocalFrames {
    /** The shape of a row whose moments do not turn. Other shapes are twice the frame's kind, plus one if axial. */
    private static final byte FIXED = -1;

    private static final FrameKind[] KINDS = FrameKind.values();

    private final LocalAtoms atoms;
    private final LocalLinks links;
    private final boolean framed;
    private final byte[] shapes;

    /** For each stretch, the rows outside it that it has gradients for, with those gradients. */
    private final Message[] spills;

    private final AtomicInteger undefined = new AtomicInteger();

    LocalFrames(LocalAtoms atoms, PermanentTerm term) {
        this.atoms = atoms;
        links = new LocalLinks(atoms, term.frameAtoms());
        framed = term.kind() != Moments.CHARGES && term.frameAtoms().size() > 0;
        shapes = new byte[atoms.home()];
        atoms.loops().each((worker, from, to) -> {
            Multipole site = new Multipole();
            for (int row = from; row < to; row++) {
                site.read(term, atoms.atom(row));
                int shape = 2 * term.frame(atoms.atom(row)).ordinal() + (site.axial() ? 1 : 0);
                shapes[row] = links.start(row) == links.end(row) || site.isotropic() ? FIXED : (byte) shape;
            }
        });
        spills = new Message[atoms.loops().stretches()];
        Arrays.setAll(spills, stretch -> new Message());
    }

    /** Fills the home rows of a table that has either one column or all of a {@link Multipole}. Collective. */
    void rotate(PermanentTerm term, Table moments) {
        if (moments.columns() == 1) {
            atoms.loops().each((worker, from, to) -> {
                for (int row = from; row < to; row++) {
                    moments.column(0)[row] = term.moment(atoms.atom(row), 0);
                }
            });
            return;
        }
        undefined.set(0);
        atoms.loops().each((worker, from, to) -> rotate(term, new MomentColumns(moments), from, to));
        long label = framed ? (long) atoms.team().ranks().max(undefined.get()) : 0;
        if (label > 0) {
            throw new InputException(
                    "atom " + label + " has no local frame: the atoms that define it coincide or lie on a line");
        }
    }

    private void rotate(PermanentTerm term, MomentColumns moments, int from, int to) {
        FrameAxes axes = new FrameAxes();
        Multipole site = new Multipole();
        for (int row = from; row < to; row++) {
            boolean turns = orient(row, axes);
            site.read(term, atoms.atom(row));
            if (turns) {
                axes.rotate(site);
            }
            moments.write(row, site);
        }
    }

    /** Builds a row's axes if its moments turn with them. */
    private boolean orient(int row, FrameAxes axes) {
        int shape = shapes[row];
        if (shape == FIXED) {
            return false;
        }
        int start = links.start(row);
        int count = links.end(row) - start;
        for (int i = 0; i < count; i++) {
            axes.arm(i).between(atoms.positions(), row, links.row(start + i));
        }
        if (!axes.orient(KINDS[shape >> 1], count, (shape & 1) == 1)) {
            undefined.accumulateAndGet(atoms.atom(row) + 1, Math::max);
        }
        return true;
    }

    /** Adds the gradients that the torques in a table of loads give, on home atoms and ghosts, and their virial. */
    void transmit(Table loads, Tally share) {
        if (!framed) {
            return;
        }
        atoms.loops().tally(share, (from, to, tally) -> transmit(loads, from, to, tally));
        for (Message spill : spills) {
            while (spill.hasNext()) {
                int row = spill.nextInt();
                for (int axis = 0; axis < 3; axis++) {
                    loads.column(axis)[row] += spill.next();
                }
            }
        }
    }

    private void transmit(Table loads, int from, int to, Tally tally) {
        FrameAxes axes = new FrameAxes();
        Virial virial = new Virial();
        Vec vector = new Vec();
        Message spill = spills[from / Loops.GRAIN].clear();
        for (int row = from; row < to; row++) {
            if (!orient(row, axes)) {
                continue;
            }
            vector.read(loads, Load.TORQUE, row);
            axes.twist(vector);
            for (int arm = 0; arm < links.end(row) - links.start(row); arm++) {
                int other = links.row(links.start(row) + arm);
                axes.gradient(arm, vector);
                virial.add(1, vector, axes.arm(arm));
                vector.subtractFrom(loads, 0, row);
                if (other >= from && other < to) {
                    vector.addTo(loads, 0, other);
                } else {
                    spill.put(other);
                    spill.put(vector.x);
                    spill.put(vector.y);
                    spill.put(vector.z);
                }
            }
        }
        virial.addTo(tally);
    }
}
