package org.ankh.forcefield;

import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Profile;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/** The steps that take one term from positions to its energies and gradient, on a rank's atoms. */
final class TermEvaluation {
    private final LocalAtoms atoms;
    private final Ghosts ghosts;
    private final Summation summation;
    private final boolean forces;
    private final LocalFrames frames;
    private final ScaledPairs scaledPairs;
    private final @Nullable Induction induction;
    private final Table moments = new Table();
    private final Table loads = new Table();
    private final Tally whole = new Tally();
    private final Tally share = new Tally();

    TermEvaluation(LocalAtoms atoms, Ghosts ghosts, Summation summation, Term term, Job job) {
        this.atoms = atoms;
        this.ghosts = ghosts;
        this.summation = summation;
        forces = job.forces();
        frames = new LocalFrames(atoms, term.moments());
        scaledPairs = new ScaledPairs(atoms, term.counted() ? term.moments().partners() : Partners.NONE, forces);
        Polarization polarization = term.polarization();
        induction = polarization == null ? null : new Induction(atoms, ghosts, summation, polarization, job);
    }

    @Nullable
    Induction induction() {
        return induction;
    }

    /** The gradient in the first three columns, after an evaluation with forces. */
    Table loads() {
        return loads;
    }

    /** The global moments of the home atoms where they are now. Collective. */
    Table rotate(Term term) {
        atoms.reserve(moments, term.columns());
        frames.rotate(term.moments(), moments);
        return moments;
    }

    /** Adds the permanent energy and the whole virial to {@code totals}, and returns the polarization energy. */
    double evaluate(Term term, Configuration unit, Bounds bounds, Tally totals) {
        Profile profile = atoms.team().profile();
        rotate(term);
        profile.lap(Phase.FRAMES);
        summation.place(atoms.tiling().cell(unit.cell()), atoms.positions());
        if (induction != null) {
            induction.findPairs(unit);
            profile.lap(Phase.INDUCTION);
        }
        ghosts.share(moments);
        profile.lap(Phase.EXCHANGE);
        share.clear();
        double polarization = 0;
        if (induction == null) {
            summation.sum(term.kind(), moments, forces ? Output.FORCES : Output.ENERGY, loads, whole);
            totals.add(whole);
        } else {
            polarization = polarize(induction, term, bounds, totals);
        }
        scaledPairs.add(moments, loads, share);
        profile.lap(Phase.CORRECTIONS);
        if (forces) {
            ghosts.clear(loads, 3);
            frames.transmit(loads, share);
            profile.lap(Phase.FRAMES);
            ghosts.collect(loads, 3);
        }
        atoms.team().ranks().sum(share);
        totals.add(share);
        profile.lap(Phase.EXCHANGE);
        return polarization;
    }

    private double polarize(Induction dipoles, Term term, Bounds bounds, Tally totals) {
        double energy = dipoles.solve(term.kind(), moments, bounds, whole);
        if (term.counted()) {
            totals.addEnergy(whole.energy());
        }
        if (forces) {
            dipoles.writeLoads(term, moments, loads, totals, share);
        }
        return energy;
    }
}
