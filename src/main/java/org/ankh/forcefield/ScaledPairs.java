package org.ankh.forcefield;

import org.ankh.forcefield.topology.Partners;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/**
 * Bonded scaling of a permanent term: (scale − 1) times the bare interaction of each listed pair. A pair is computed
 * once, unless there are forces and its rows are in different stretches. Then each side computes its own, so that no
 * loop writes outside its stretch.
 */
final class ScaledPairs {
    private final LocalAtoms atoms;
    private final boolean forces;

    /** Where the pairs of each stretch begin, and for each pair its home row, the other row and scale − 1. */
    private final int[] starts;

    private final int[] firsts;
    private final int[] seconds;
    private final double[] weights;

    ScaledPairs(LocalAtoms atoms, Partners partners, boolean forces) {
        this.atoms = atoms;
        this.forces = forces;
        LocalLinks links = new LocalLinks(atoms, partners.links());
        starts = new int[atoms.loops().stretches() + 1];
        int count = 0;
        for (int row = 0; row < atoms.home(); row++) {
            for (int link = links.start(row); link < links.end(row); link++) {
                count += share(row, links.row(link)) > 0 ? 1 : 0;
            }
            starts[row / Loops.GRAIN + 1] = count;
        }
        firsts = new int[count];
        seconds = new int[count];
        weights = new double[count];
        atoms.loops().each((worker, from, to) -> list(partners, links, from, to));
    }

    private void list(Partners partners, LocalLinks links, int from, int to) {
        int pair = starts[from / Loops.GRAIN];
        for (int row = from; row < to; row++) {
            int entry = partners.links().start(atoms.atom(row));
            for (int link = links.start(row); link < links.end(row); link++, entry++) {
                double share = share(row, links.row(link));
                if (share > 0) {
                    firsts[pair] = row;
                    seconds[pair] = links.row(link);
                    weights[pair++] = share * (partners.scale(entry) - 1);
                }
            }
        }
    }

    /** How much of a pair a row computes: all if it has the lower atom of the unit cell, and half if they are equal. */
    private double share(int row, int partner) {
        if (forces && !(partner < atoms.home() && partner / Loops.GRAIN == row / Loops.GRAIN)) {
            return 1;
        }
        return 0.5 * (1 + Integer.signum(atoms.atom(partner) - atoms.atom(row)));
    }

    /** Adds this rank's share of the energy; with forces also the loads and the virial. */
    void add(Table moments, Table loads, Tally share) {
        if (firsts.length > 0) {
            atoms.loops().tally(share, (from, to, tally) -> add(moments, loads, from, to, tally));
        }
    }

    private void add(Table moments, Table loads, int from, int to, Tally tally) {
        MultipolePair multipoles = moments.columns() == 1 ? null : new MultipolePair(moments);
        Vec gradient = multipoles == null ? new Vec() : multipoles.gradient;
        double[] charges = moments.column(0);
        Vec r = new Vec();
        Radial bare = new Radial();
        Virial virial = new Virial();
        double energy = 0;
        for (int pair = starts[from / Loops.GRAIN], end = starts[from / Loops.GRAIN + 1]; pair < end; pair++) {
            int i = firsts[pair];
            int k = seconds[pair];
            boolean whole = !forces || (k >= from && k < to);
            double part = whole ? 1 : 0.5;
            r.between(atoms.positions(), i, k);
            bare.coulomb(r.dot(r), weights[pair]);
            if (multipoles == null) {
                energy += part * charges[i] * charges[k] * bare.b0;
                gradient.set(charges[i] * charges[k] * bare.b1, r);
            } else {
                energy += part * multipoles.interact(i, k, r, bare, forces);
            }
            if (!forces) {
                continue;
            }
            virial.add(-part, gradient, r);
            gradient.addTo(loads, 0, i);
            if (whole) {
                gradient.subtractFrom(loads, 0, k);
            }
            if (multipoles != null) {
                addTorques(multipoles, r, pair, whole, loads);
            }
        }
        tally.addEnergy(energy);
        virial.addTo(tally);
    }

    /** Angular momentum is conserved, so τk = −τi − r × (the gradient at i). */
    private void addTorques(MultipolePair multipoles, Vec r, int pair, boolean whole, Table loads) {
        Vec torque = multipoles.torque;
        torque.addTo(loads, Load.TORQUE, firsts[pair]);
        if (whole) {
            torque.addCross(r, multipoles.gradient);
            torque.subtractFrom(loads, Load.TORQUE, seconds[pair]);
        }
    }
}
