package org.ankh.forcefield;

import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.model.Lattice;
import org.jspecify.annotations.Nullable;

/**
 * Roughly what one atom of the unit cell feels: the sum over its neighbours with the kernel 1/r − g(r), where the
 * polynomial g meets 1/r smoothly at a cutoff. Bonded scaling and damping are applied; mutual induction is not.
 */
final class Surroundings {
    /** Damping hardly matters to an estimate below this share. */
    private static final double ROUGH = 1e-3;

    /** The place in an atom's list of a pair that is not scaled. */
    private static final int UNSCALED = Integer.MAX_VALUE;

    private final UnitSystem system;
    private final Neighbours search;
    private final double cutoff;
    private final boolean forces;
    private final @Nullable Thole thole;
    private final Pair pair = new Pair();
    private final Vec r = pair.r;
    private final Radial kernel = new Radial();
    private final Radial smooth = new Radial();
    private final Vec gradient = new Vec();

    /** The potential gradients for the mean of the d and p scales, and for half their difference. */
    private final Vec mean = new Vec();

    private final Vec difference = new Vec();
    private double energy;
    private double polarizability;
    private int found;

    Surroundings(UnitSystem system, Job job, Neighbours search, double cutoff) {
        this.system = system;
        this.search = search;
        this.cutoff = cutoff;
        forces = job.forces();
        Polarization polarization =
                system.terms().get(system.terms().size() - 1).polarization();
        thole = polarization == null ? null : new Thole(polarization, ROUGH);
    }

    /** The atom's share of the permanent energy. */
    double permanentEnergy() {
        return 0.5 * energy;
    }

    double polarizationEnergy() {
        return -0.5 * polarizability * (mean.dot(mean) - difference.dot(difference));
    }

    double squaredGradient() {
        return gradient.dot(gradient);
    }

    double squaredDipole() {
        double squaredField = mean.dot(mean) - 2 * mean.dot(difference) + difference.dot(difference);
        return polarizability * polarizability * squaredField;
    }

    void visit(int atom) {
        found = search.find(system.configuration().positions(), atom, cutoff);
        energy = 0;
        gradient.clear();
        for (int index = 0; index < system.terms().size(); index++) {
            Term term = system.terms().get(index);
            if (term.counted()) {
                addPermanent(term.moments().partners(), new MultipolePair(system.moments(index)), atom);
            }
            Polarization polarization = term.polarization();
            if (polarization != null && thole != null) {
                polarizability = polarization.polarizability(polarization.species(atom));
                MomentColumns moments = new MomentColumns(system.moments(index));
                sumFields(polarization.partners().links(), new DampedPair(polarization, thole), moments, atom);
            }
        }
    }

    private void addPermanent(Partners partners, MultipolePair multipoles, int atom) {
        for (int i = 0; i < found; i++) {
            interact(multipoles, atom, selectNeighbour(i));
        }
        Adjacency links = partners.links();
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            int other = selectPartner(atom, links, entry);
            kernel.coulomb(r.dot(r), partners.scale(entry) - 1);
            interact(multipoles, atom, other);
        }
    }

    private void interact(MultipolePair multipoles, int atom, int other) {
        energy += multipoles.interact(atom, other, r, kernel, forces);
        gradient.add(1, multipoles.gradient);
    }

    /** Every neighbour is first damped as if it were unscaled; a partner then trades that for its own correction. */
    private void sumFields(Adjacency links, DampedPair kernels, MomentColumns moments, int atom) {
        mean.clear();
        difference.clear();
        kernels.start(atom);
        for (int i = 0; i < found; i++) {
            int other = selectNeighbour(i);
            if (r.dot(r) > Neighbours.SAME_PLACE && kernels.inReach(other, r)) {
                kernels.select(UNSCALED, other, r);
                kernel.set(1, kernel, 1, kernels.mean());
            }
            addField(moments, other);
        }
        for (int entry = links.start(atom); entry < links.end(atom); entry++) {
            int other = selectPartner(atom, links, entry);
            kernels.select(UNSCALED, other, r);
            kernel.copy(kernels.mean());
            kernels.select(entry - links.start(atom), other, r);
            kernel.set(-1, kernel, 1, kernels.mean());
            addField(moments, other);
            pair.addPotentialGradient(kernels.halfDifference(), difference);
        }
    }

    private void addField(MomentColumns moments, int other) {
        moments.read(other, pair.other);
        pair.contractOther();
        pair.addPotentialGradient(kernel, mean);
    }

    /** Sets r and the kernel, with g = (35 − 35u + 21u² − 5u³)/(16 c) and u = r²/c². The atom itself feels only −g. */
    private int selectNeighbour(int index) {
        search.separation(index, r);
        double squared = r.dot(r);
        double step = 2 / (cutoff * cutoff);
        double u = 0.5 * step * squared;
        smooth.b0 = 35 - u * (35 - u * (21 - 5 * u));
        smooth.b1 = step * (35 - u * (42 - 15 * u));
        smooth.b2 = step * step * (42 - 30 * u);
        smooth.b3 = step * step * step * 30;
        boolean itself = squared <= Neighbours.SAME_PLACE;
        kernel.coulomb(itself ? 1 : squared, itself ? 0 : 1);
        kernel.set(1, kernel, -1 / (16 * cutoff), smooth);
        return search.atom(index);
    }

    private int selectPartner(int atom, Adjacency links, int entry) {
        Configuration unit = system.configuration();
        Lattice lattice = unit.cell().lattice();
        long tile = Tiling.shifted(Tiling.tile(0, 0, 0), links.shift(entry));
        r.between(unit.positions(), atom, links.atom(entry));
        r.x += Tiling.offset(lattice, tile, 0);
        r.y += Tiling.offset(lattice, tile, 1);
        r.z += Tiling.offset(lattice, tile, 2);
        return links.atom(entry);
    }
}
