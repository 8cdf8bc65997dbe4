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
            atoms.loops().tally(share, (from, to, tally) -> {
                if (moments.columns() == 1) {
                    addCharges(moments.column(0), loads, from, to, tally);
                } else {
                    addMultipoles(new MultipolePair(moments), loads, from, to, tally);
                }
            });
        }
    }

    private void addCharges(double[] charges, Table loads, int from, int to, Tally tally) {
        Vec r = new Vec();
        Vec gradient = new Vec();
        Virial virial = new Virial();
        double energy = 0;
        for (int pair = starts[from / Loops.GRAIN], end = starts[from / Loops.GRAIN + 1]; pair < end; pair++) {
            int i = firsts[pair];
            int k = seconds[pair];
            r.between(atoms.positions(), i, k);
            double inverse = 1 / Math.sqrt(r.dot(r));
            double term = weights[pair] * charges[i] * charges[k] * inverse;
            boolean whole = !forces || (k >= from && k < to);
            energy += whole ? term : 0.5 * term;
            if (forces) {
                gradient.set(term * inverse * inverse, r);
                push(gradient, r, pair, whole, loads, virial);
            }
        }
        tally.addEnergy(energy);
        virial.addTo(tally);
    }

    private void addMultipoles(MultipolePair kernel, Table loads, int from, int to, Tally tally) {
        Vec r = new Vec();
        Radial bare = new Radial();
        Virial virial = new Virial();
        double energy = 0;
        for (int pair = starts[from / Loops.GRAIN], end = starts[from / Loops.GRAIN + 1]; pair < end; pair++) {
            int i = firsts[pair];
            int k = seconds[pair];
            r.between(atoms.positions(), i, k);
            bare.coulomb(r.dot(r), weights[pair]);
            double term = kernel.interact(i, k, r, bare, forces);
            boolean whole = !forces || (k >= from && k < to);
            energy += whole ? term : 0.5 * term;
            if (forces) {
                Vec torque = kernel.torque;
                torque.addTo(loads, Load.TORQUE, i);
                if (whole) {
                    // Angular momentum is conserved: τk = −τi − r × (the gradient at i).
                    torque.addCross(r, kernel.gradient);
                    torque.subtractFrom(loads, Load.TORQUE, k);
                }
                push(kernel.gradient, r, pair, whole, loads, virial);
            }
        }
        tally.addEnergy(energy);
        virial.addTo(tally);
    }

    private void push(Vec gradient, Vec r, int pair, boolean whole, Table loads, Virial virial) {
        gradient.addTo(loads, 0, firsts[pair]);
        if (whole) {
            gradient.subtractFrom(loads, 0, seconds[pair]);
        }
        virial.add(whole ? -1 : -0.5, gradient, r);
    }
}
