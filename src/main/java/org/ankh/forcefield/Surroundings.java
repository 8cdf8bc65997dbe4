package org.ankh.forcefield;

import org.ankh.forcefield.topology.Links;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * Roughly what one atom of the unit cell feels: the sum over its neighbours with the kernel 1/r − g(r), where the
 * polynomial g meets 1/r smoothly at a cutoff. Bonded scaling and damping are applied; mutual induction is not.
 */
final class Surroundings {
    /** Damping hardly matters to an estimate below this share. */
    private static final double ROUGH = 1e-3;

    private final UnitSystem system;
    private final Neighbours search;
    private final double cutoff;
    private final boolean forces;
    private final @Nullable DampedPair damped;
    private final Pair pair = new Pair();
    private final Radial kernel = new Radial();
    private final Radial smooth = new Radial();
    private final Load load = new Load();

    /** The potential gradients for the mean of the d and p scales, and for half their difference. */
    private final Vec mean = new Vec();

    private final Vec difference = new Vec();
    private double energy;
    private double polarizability;

    Surroundings(UnitSystem system, Job job, Neighbours search, double cutoff) {
        this.system = system;
        this.search = search;
        this.cutoff = cutoff;
        forces = job.forces();
        Polarization polarization =
                system.terms().get(system.terms().size() - 1).polarization();
        damped = polarization == null ? null : new DampedPair(polarization, new Thole(polarization, ROUGH));
    }

    /** The atom's share of the permanent energy. */
    double permanentEnergy() {
        return 0.5 * energy;
    }

    double polarizationEnergy() {
        return -0.5 * polarizability * (mean.dot(mean) - difference.dot(difference));
    }

    double squaredGradient() {
        return load.gradient.dot(load.gradient);
    }

    double squaredDipole() {
        return polarizability
                * polarizability
                * (mean.dot(mean) - 2 * mean.dot(difference) + difference.dot(difference));
    }

    void visit(int atom) {
        int found = search.find(system.configuration().positions(), atom, cutoff);
        energy = 0;
        load.gradient.clear();
        for (int index = 0; index < system.terms().size(); index++) {
            Term term = system.terms().get(index);
            Table moments = system.moments(index);
            pair.own.read(moments, atom);
            if (term.counted()) {
                addPermanent(term.moments().partners(), moments, atom, found);
            }
            if (term.polarization() != null && damped != null) {
                polarizability =
                        term.polarization().polarizability(term.polarization().species(atom));
                sumFields(term.polarization().partners().links(), damped, moments, atom, found);
            }
        }
    }

    private void addPermanent(Partners partners, Table moments, int atom, int found) {
        for (int i = 0; i < found; i++) {
            selectNeighbour(moments, i);
            interact();
        }
        Links links = partners.links();
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            selectPartner(moments, atom, links, entry);
            kernel.coulomb(pair.r.dot(pair.r), partners.scale(entry) - 1);
            interact();
        }
    }

    private void interact() {
        energy += pair.energy(kernel);
        if (forces) {
            pair.addLoad(kernel, load);
        }
    }

    /** Every neighbour is first damped as if it were unscaled; a partner then trades that for its own correction. */
    private void sumFields(Links links, DampedPair kernels, Table moments, int atom, int found) {
        mean.clear();
        difference.clear();
        kernels.start(atom);
        for (int i = 0; i < found; i++) {
            selectNeighbour(moments, i);
            pair.addPotentialGradient(kernel, mean);
            if (pair.r.dot(pair.r) > Neighbours.SAME_PLACE) {
                kernels.select(Integer.MAX_VALUE, search.atom(i), pair.r);
                pair.addPotentialGradient(kernels.mean(), mean);
            }
        }
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            selectPartner(moments, atom, links, entry);
            kernels.select(Integer.MAX_VALUE, links.atom(entry), pair.r);
            kernel.copy(kernels.mean());
            kernels.select(entry - links.start(atom), links.atom(entry), pair.r);
            kernel.set(-1, kernel, 1, kernels.mean());
            pair.addPotentialGradient(kernel, mean);
            pair.addPotentialGradient(kernels.halfDifference(), difference);
        }
    }

    /** Also sets the kernel, with g = (35 − 35u + 21u² − 5u³)/(16 c) and u = r²/c². The atom itself feels only −g. */
    private void selectNeighbour(Table moments, int index) {
        search.separation(index, pair.r);
        pair.other.read(moments, search.atom(index));
        pair.contract();
        double squared = pair.r.dot(pair.r);
        double step = 2 / (cutoff * cutoff);
        double u = 0.5 * step * squared;
        smooth.b0 = 35 - u * (35 - u * (21 - 5 * u));
        smooth.b1 = step * (35 - u * (42 - 15 * u));
        smooth.b2 = step * step * (42 - 30 * u);
        smooth.b3 = step * step * step * 30;
        boolean itself = squared <= Neighbours.SAME_PLACE;
        kernel.coulomb(itself ? 1 : squared, itself ? 0 : 1);
        kernel.set(1, kernel, -1 / (16 * cutoff), smooth);
    }

    private void selectPartner(Table moments, int atom, Links links, int entry) {
        Configuration unit = system.configuration();
        Lattice lattice = unit.cell().lattice();
        long tile = Tiling.shifted(Tiling.tile(0, 0, 0), links.shift(entry));
        pair.r.between(unit.positions(), atom, links.atom(entry));
        pair.r.x += Tiling.offset(lattice, tile, 0);
        pair.r.y += Tiling.offset(lattice, tile, 1);
        pair.r.z += Tiling.offset(lattice, tile, 2);
        pair.other.read(moments, links.atom(entry));
        pair.contract();
    }
}
