package org.ankh.forcefield;

import org.ankh.forcefield.topology.Partners;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/** Bonded scaling of a permanent term: (scale − 1) times the bare interaction of each listed pair. */
final class ScaledPairs {
    private final LocalAtoms atoms;
    private final Partners partners;
    private final LocalLinks links;

    ScaledPairs(LocalAtoms atoms, Partners partners) {
        this.atoms = atoms;
        this.partners = partners;
        links = new LocalLinks(atoms, partners.links());
    }

    /** Adds this rank's share of the energy; given a table of loads, also those and the virial. */
    void add(Table moments, @Nullable Table loads, Tally share) {
        if (partners.links().size() == 0) {
            return;
        }
        atoms.loops().tally(share, (from, to, tally) -> {
            if (moments.columns() == 1) {
                addCharges(moments.column(0), loads, from, to, tally);
            } else if (loads == null) {
                addEnergy(moments, from, to, tally);
            } else {
                addLoads(moments, loads, from, to, tally);
            }
        });
    }

    /** What leads from a row's link to its entry in the topology. */
    private int entryOffset(int row) {
        return partners.links().start(atoms.atom(row)) - links.start(row);
    }

    private void addCharges(double[] charges, @Nullable Table loads, int from, int to, Tally tally) {
        Load load = new Load();
        Vec r = new Vec();
        Vec gradient = new Vec();
        for (int row = from; row < to; row++) {
            int offset = entryOffset(row);
            double energy = 0;
            for (int link = links.start(row); link < links.end(row); link++) {
                int partner = links.row(link);
                r.between(atoms.positions(), row, partner);
                double squared = r.dot(r);
                double term =
                        (partners.scale(link + offset) - 1) * charges[row] * charges[partner] / Math.sqrt(squared);
                energy += term;
                if (loads != null) {
                    gradient.clear();
                    gradient.add(term / squared, r);
                    load.push(gradient, r);
                }
            }
            tally.addEnergy(0.5 * energy);
            if (loads != null) {
                load.commit(loads, row);
            }
        }
        load.finish(tally);
    }

    /** Each pair counts at its atom with the lower number in the unit cell, and half at both if they are the same. */
    private void addEnergy(Table moments, int from, int to, Tally tally) {
        Pair pair = new Pair();
        Radial kernel = new Radial();
        for (int row = from; row < to; row++) {
            int offset = entryOffset(row);
            int atom = atoms.atom(row);
            double energy = 0;
            pair.own.read(moments, row);
            for (int link = links.start(row); link < links.end(row); link++) {
                int partner = partners.links().atom(link + offset);
                if (partner >= atom) {
                    select(pair, moments, row, link);
                    double weight = partners.scale(link + offset) - 1;
                    kernel.coulomb(pair.r.dot(pair.r), partner == atom ? 0.5 * weight : weight);
                    energy += pair.energy(kernel);
                }
            }
            tally.addEnergy(energy);
        }
    }

    private void addLoads(Table moments, Table loads, int from, int to, Tally tally) {
        Pair pair = new Pair();
        Radial kernel = new Radial();
        Load load = new Load();
        for (int row = from; row < to; row++) {
            int offset = entryOffset(row);
            double energy = 0;
            pair.own.read(moments, row);
            for (int link = links.start(row); link < links.end(row); link++) {
                select(pair, moments, row, link);
                kernel.coulomb(pair.r.dot(pair.r), partners.scale(link + offset) - 1);
                energy += pair.energy(kernel);
                pair.addLoad(kernel, load);
            }
            tally.addEnergy(0.5 * energy);
            load.commit(pair.own, loads, row);
        }
        load.finish(tally);
    }

    private void select(Pair pair, Table moments, int row, int link) {
        pair.r.between(atoms.positions(), row, links.row(link));
        pair.other.read(moments, links.row(link));
        pair.contract();
    }
}
