package org.ankh.forcefield;

import org.ankh.engine.Engine;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.analysis.EvaluatedTerm;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.frames.LocalFrames;
import org.ankh.forcefield.pairs.CoincidingPairs;
import org.ankh.forcefield.pairs.ScaledPairs;
import org.ankh.forcefield.polarization.Induction;
import org.ankh.forcefield.polarization.Step;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Profile;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/** The steps that take one term from positions to its energies and gradient, on a rank's atoms. */
final class TermEvaluation {
    private final LocalAtoms atoms;
    private final Term term;
    private final ActiveSites sites;
    private final BareSum summation;
    private final LocalFrames frames;
    private final @Nullable ScaledPairs scaledPairs;
    private final @Nullable Induction induction;
    private final CoincidingPairs coinciding;
    private final Table moments = new Table();
    private final Table derivatives = new Table();
    private final Tally bare = new Tally();

    /** Collective. */
    TermEvaluation(LocalAtoms atoms, Term term, Tolerances tolerances) {
        this.atoms = atoms;
        this.term = term;
        sites = new ActiveSites(atoms, term);
        summation = atoms.topology().vacuumSurface() ? new VacuumSurface(sites, atoms) : sites;
        frames = new LocalFrames(atoms, term.moments());
        scaledPairs = term.counted() ? new ScaledPairs(atoms, term.moments(), term.kind() == Moments.CHARGES) : null;
        PolarizationModel polarization = term.polarization();
        induction =
                polarization == null ? null : new Induction(atoms, summation, polarization, term.mutual(), tolerances);
        Table roles = new Table(2, atoms.home());
        for (int row = 0; row < atoms.home(); row++) {
            roles.column(0)[row] = term.moments().hasMoment(atoms.atom(row)) ? 1 : 0;
            roles.column(1)[row] = term.polarizability(atoms.atom(row)) != 0 ? 1 : 0;
        }
        coinciding = new CoincidingPairs(atoms, term.moments(), term.counted(), term.mutual(), roles);
    }

    /** This rank's share of the pairs that the last pass skipped as coinciding, although they interact. */
    double wronglySkipped() {
        return sites.engine().coincidingPairs() - coinciding.count();
    }

    Term term() {
        return term;
    }

    /** A request with the passes over dipoles that the planner should expect. */
    Request request(Request request, boolean predicted) {
        return request.withDipolePasses(induction == null ? 0 : induction.expectedPasses(predicted));
    }

    ActiveSites sites() {
        return sites;
    }

    EvaluatedTerm evaluated() {
        // A later term may have added ghosts.
        atoms.reserve(moments, moments.columns());
        return new EvaluatedTerm(
                term.moments(),
                term.kind(),
                moments,
                term.counted(),
                summation,
                (some, errors) -> sites.measure(term.kind(), some, errors));
    }

    LocalFrames frames() {
        return frames;
    }

    @Nullable
    Induction induction() {
        return induction;
    }

    /** The gradient in the first three columns, after an evaluation with forces. */
    Table derivatives() {
        return derivatives;
    }

    /** The positions of the sites that an engine sums. */
    Table sitePositions() {
        return sites.positions(atoms.positions());
    }

    /** Their global moments. */
    Table siteMoments() {
        return sites.moments(term.kind(), rotate());
    }

    /** The global moments of the home atoms where they are now. */
    Table rotate() {
        atoms.reserve(moments, term.kind() == Moments.CHARGES ? 1 : Moments.QUADRUPOLES.columns());
        frames.rotate(moments);
        return moments;
    }

    /**
     * Returns this rank's part of the polarization energy. Collective.
     *
     * @param share gains this rank's part of the permanent energy and of the virial
     */
    double evaluate(Engine engine, ErrorBounds bounds, boolean forces, Step step, Tally share) {
        Profile profile = atoms.team().profile();
        sites.use(engine);
        rotate();
        profile.lap(Phase.FRAMES);
        summation.place(atoms.cell(), atoms.positions());
        if (induction != null) {
            induction.findPairs();
        }
        atoms.share(moments);
        profile.lap(Phase.EXCHANGE);
        double polarization = 0;
        if (induction == null) {
            summation.sum(term.kind(), moments, forces ? Output.FORCES : Output.ENERGY, derivatives, bare);
            share.add(bare);
        } else {
            polarization = induction.solve(term.kind(), moments, bounds, step, bare);
            if (term.counted()) {
                share.addEnergy(bare.values()[0]);
                share.addEnergy(bare.values()[1]);
            }
            if (forces) {
                induction.writeDerivatives(term.kind(), moments, term.counted(), derivatives, share);
            }
        }
        if (scaledPairs != null) {
            scaledPairs.add(moments, forces ? derivatives : null, share);
        }
        profile.lap(Phase.CORRECTIONS);
        if (forces && frames.turns()) {
            atoms.clearPartners(derivatives, 3);
            frames.transmit(derivatives, share);
            profile.lap(Phase.FRAMES);
            atoms.collect(derivatives, 3);
            profile.lap(Phase.EXCHANGE);
        }
        return polarization;
    }
}
