package org.ankh.forcefield;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.ankh.comm.Workers;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** Turns a term's local moments into global ones, and the torques on them into gradients on the frame atoms. */
final class LocalFrames {
    private static final int MOST_ARMS = 3;

    private final LocalAtoms atoms;
    private final LocalLinks links;
    private final boolean framed;

    /** For each worker, the gradient on every link of its stretch. */
    private final Table[] armGradients;

    private final AtomicInteger undefined = new AtomicInteger();

    LocalFrames(LocalAtoms atoms, PermanentTerm term) {
        this.atoms = atoms;
        links = new LocalLinks(atoms, term.frameAtoms());
        framed = term.kind() != Moments.CHARGES && term.frameAtoms().size() > 0;
        armGradients = new Table[atoms.team().workers().threads()];
        Arrays.setAll(armGradients, worker -> new Table(3, MOST_ARMS * Loops.GRAIN));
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
        atoms.loops().each((worker, from, to) -> rotate(term, moments, from, to));
        long label = framed ? (long) atoms.team().ranks().max(undefined.get()) : 0;
        if (label > 0) {
            throw new InputException(
                    "atom " + label + " has no local frame: the atoms that define it coincide or lie on a line");
        }
    }

    private void rotate(PermanentTerm term, Table moments, int from, int to) {
        FrameAxes axes = new FrameAxes();
        Multipole site = new Multipole();
        for (int row = from; row < to; row++) {
            site.read(term, atoms.atom(row));
            if (orient(term, row, site, axes)) {
                axes.rotate(site);
            }
            site.write(moments, row);
        }
    }

    /** Builds a row's axes if its moments turn with them. */
    private boolean orient(PermanentTerm term, int row, Multipole local, FrameAxes axes) {
        int start = links.start(row);
        int count = links.end(row) - start;
        if (count == 0 || local.isotropic()) {
            return false;
        }
        for (int i = 0; i < count; i++) {
            axes.arm(i).between(atoms.positions(), row, links.row(start + i));
        }
        if (!axes.orient(term.frame(atoms.atom(row)), count, local.axial())) {
            undefined.accumulateAndGet(atoms.atom(row) + 1, Math::max);
        }
        return true;
    }

    /** Adds the gradients that the torques in a table of loads give, on home atoms and ghosts, and their virial. */
    void transmit(PermanentTerm term, Table loads, Tally share) {
        if (!framed) {
            return;
        }
        Virial virial = new Virial();
        Virial[] parts = new Virial[armGradients.length];
        Workers.Range compute =
                (worker, from, to) -> parts[worker] = twist(term, loads, from, to, armGradients[worker]);
        atoms.loops().ordered(compute, (worker, from, to) -> {
            virial.add(parts[worker]);
            scatter(armGradients[worker], loads, from, to);
        });
        virial.addTo(share, 1);
    }

    private Virial twist(PermanentTerm term, Table loads, int from, int to, Table gradients) {
        FrameAxes axes = new FrameAxes();
        Multipole site = new Multipole();
        Virial virial = new Virial();
        Vec vector = new Vec();
        gradients.reset(3, links.start(to) - links.start(from));
        for (int row = from; row < to; row++) {
            site.read(term, atoms.atom(row));
            if (orient(term, row, site, axes)) {
                vector.read(loads, Load.TORQUE, row);
                axes.twist(vector);
                for (int link = links.start(row); link < links.end(row); link++) {
                    axes.gradient(link - links.start(row), vector);
                    virial.add(vector, axes.arm(link - links.start(row)));
                    vector.write(gradients, 0, link - links.start(from));
                }
            }
        }
        return virial;
    }

    private void scatter(Table gradients, Table loads, int from, int to) {
        int first = links.start(from);
        Vec gradient = new Vec();
        Vec reaction = new Vec();
        for (int row = from; row < to; row++) {
            reaction.clear();
            for (int link = links.start(row); link < links.end(row); link++) {
                gradient.read(gradients, 0, link - first);
                gradient.addTo(loads, 0, links.row(link));
                reaction.add(-1, gradient);
            }
            reaction.addTo(loads, 0, row);
        }
    }
}
