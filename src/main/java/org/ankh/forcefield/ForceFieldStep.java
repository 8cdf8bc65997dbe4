package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ankh.engine.Calculation;
import org.ankh.engine.Engine;
import org.ankh.engine.ErrorBounds;
import org.ankh.engine.PlanDemand;
import org.ankh.engine.SiteSet;
import org.ankh.engine.ToleranceControl;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.term.Continuity;
import org.ankh.forcefield.term.TermOptions;
import org.ankh.kernel.Vectors;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.parallel.Team;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.jspecify.annotations.Nullable;

/**
 * A force field on a team of ranks, step after step: the atoms go to their home ranks, each term is evaluated under the
 * tolerance control, and the forces go back to the caller. {@code ForceFieldSolver} is its public face. Every rank
 * makes the same calls, each with any of the atoms, and a failure is thrown on all of them.
 */
public final class ForceFieldStep {
    private final Team team;
    private final Request request;
    private final Tolerances tolerances;
    private final ToleranceControl control;
    private final CallerAtoms caller;
    private final StepAnalysis analysis;
    private final boolean predicting;
    private ForceFieldModel model;
    private @Nullable TermSum terms;

    /** Says which rank's subdomain holds a position, once there is a plan. */
    private @Nullable Engine layout;

    /** Whether the next evaluation may continue the last. */
    private boolean continuous;

    /** Whether the next evaluation is a trial, and whether the last was one. */
    private boolean trial;

    private boolean afterTrial;

    /** With {@code predicting}, calls are consecutive steps of dynamics. Plans are renewed as needed. */
    public ForceFieldStep(
            Team team, Request request, Tolerances tolerances, ForceFieldModel model, boolean predicting) {
        this(team, request, ToleranceControl.Policy.REPLAN, tolerances, model, predicting);
    }

    public ForceFieldStep(
            Team team,
            Request request,
            ToleranceControl.Policy policy,
            Tolerances tolerances,
            ForceFieldModel model,
            boolean predicting) {
        this.predicting = predicting;
        this.team = team;
        this.request = request;
        this.tolerances = tolerances;
        this.model = model;
        control = new ToleranceControl(team, request, policy);
        caller = new CallerAtoms(team);
        analysis = new StepAnalysis(this, team, request, tolerances);
    }

    /** Changes the parameters from the next step on. The plan is kept if it holds. */
    public void use(ForceFieldModel other) {
        model = other;
        terms = null;
    }

    /** Makes the next evaluation a {@link Continuity#TRIAL}. */
    public void markTrial() {
        trial = true;
    }

    /** Forgets the steps so far. */
    public void resetPredictor() {
        continuous = false;
    }

    /**
     * Starts a step, from the positions of this rank's share of the atoms.
     *
     * @param indices global, or null for 0, 1, 2 and so on
     * @param positions x, y, z of each atom in turn
     */
    public void move(Cell cell, long @Nullable [] indices, double[] positions) {
        TermSum current = terms;
        LocalAtoms homes = current == null ? null : current.atoms();
        caller.take(cell, indices, positions, homes);
        boolean ahead =
                current != null && !current.drifted() && caller.expectsSameAtoms(homes) && current.canPlaceAhead(cell);
        if (current != null && ahead) {
            // Whether the callers have kept their atoms is then learnt in the reduction that placing needs anyway.
            team.ranks().maxDuring(caller.flags(), () -> {
                caller.deliverAhead(current.atoms());
                current.placeAhead();
            });
        } else {
            team.ranks().max(caller.flags());
        }
        team.profile().lap(Phase.EXCHANGE);
        boolean delivered = caller.settle(homes) && ahead;
        if (current == null || current.drifted()) {
            divide();
        } else if (!delivered) {
            current.unplace();
            caller.deliver(current.atoms());
        }
    }

    /** Gives each atom to the rank whose subdomain it is in, so that the engine need not send it there. */
    private void divide() {
        terms = null;
        Engine engine = layout;
        boolean byEngine = engine != null && engine.plan().method() != Method.EWALD && engine.holdsSites();
        LocalAtoms atoms = caller.divide(model.source(), engine != null && byEngine ? engine::owners : null);
        // Asking for the Vector API loads it, which the Ewald sum alone has no need of.
        boolean vector = !request.portable() && !atoms.topology().others().isEmpty() && Vectors.available();
        terms = new TermSum(atoms, model, new TermOptions(tolerances, vector));
        team.profile().lap(Phase.BINNING);
    }

    /** Plans for steps like the present one. */
    public void prepare(boolean forces) {
        control.prepare(new Call(forces, false, Continuity.INDEPENDENT));
    }

    /** Evaluates the present step. */
    public Totals evaluate(boolean forces, boolean virial) {
        Continuity continuity = !continuous ? Continuity.FIRST : caller.moved() ? Continuity.NEXT : Continuity.SAME;
        afterTrial = trial && continuous;
        continuity = afterTrial ? Continuity.TRIAL : continuity;
        trial = false;
        continuous = false;
        control.evaluate(new Call(forces, virial, predicting ? continuity : Continuity.INDEPENDENT));
        continuous = true;
        return current().totals();
    }

    /** The forces of the last evaluation on the caller's atoms, in kcal/mol/Å, in the array given if it fits. */
    public double[] forces(double[] reusable) {
        return fetch(current().gradients(), 3, -1, reusable);
    }

    /** Likewise the induced d dipoles in e·Å, or none without polarization. */
    public double[] dipoles(double[] reusable) {
        return current()
                .polarization()
                .map(term -> fetch(term.induction().dipoles(), 3, 1, reusable))
                .orElse(new double[0]);
    }

    public StepAnalysis analysis() {
        return analysis;
    }

    /**
     * Runs an analysis of the evaluated step under the tolerance control, which evaluates the step again if the
     * analysis needs a finer plan.
     *
     * @param question as {@link Calculation#runAnalysis}
     */
    @SuppressWarnings("ReferenceEquality")
    void analyse(ToDoubleFunction<TermSum> question) {
        Continuity continuity = afterTrial ? Continuity.TRIAL : Continuity.SAME;
        control.evaluate(new Call(true, false, predicting ? continuity : Continuity.INDEPENDENT) {
            @Override
            public Optional<Engine> place(List<Engine> engines) {
                return current().engines() == engines ? Optional.empty() : super.place(engines);
            }

            @Override
            public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
                return current().engines() == engines ? current().allowed(1) : super.run(engines, bounds, rough);
            }

            @Override
            public double runAnalysis(List<Engine> engines) {
                return question.applyAsDouble(current());
            }
        });
    }

    double coulomb() {
        return model.coulomb();
    }

    /** Brings a value for each of the caller's atoms to a column of their homes. */
    Table deliver(double[] values) {
        return caller.deliver(current().atoms(), values);
    }

    /** Brings a multiple of the first columns of the home atoms to the caller's. */
    double[] fetch(Table values, int width, double factor, double[] reusable) {
        double[] fetched = caller.fetch(current().atoms(), values, width, factor, reusable);
        team.profile().lap(Phase.EXCHANGE);
        return fetched;
    }

    /** The indices of the atoms that this rank computes, in the order in which they need not travel. */
    public long[] homeAtoms() {
        return terms == null
                ? caller.indices().clone()
                : terms.atoms().indices().clone();
    }

    /** The plan in use; with both charges and multipoles, that of the multipoles. */
    public Plan plan() {
        return control.plan();
    }

    /** The number of plans made so far. */
    public int plans() {
        return control.plans();
    }

    TermSum current() {
        if (terms == null) {
            throw new ComputationException("the last call failed, so there is no step to go on from");
        }
        return terms;
    }

    /** The bounds of a first plan for copies of the present step. */
    ErrorBounds estimate(boolean forces, long copies) {
        return control.estimate(new Call(forces, false, Continuity.INDEPENDENT) {
            @Override
            public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
                super.run(engines, bounds, rough);
                return current().allowed(copies);
            }
        });
    }

    /** What the engine of one term is planned for. It does not hold the term, whose lists may be dropped. */
    private record EngineInput(SiteSet sites, int dipolePasses, double skipRadius) {}

    /** The present step, for the tolerance control. */
    private class Call implements Calculation {
        private final boolean forces;
        private final boolean virial;
        private Continuity continuity;

        Call(boolean forces, boolean virial, Continuity continuity) {
            this.forces = forces;
            this.virial = virial;
            this.continuity = continuity;
        }

        @Override
        public PlanDemand demand() {
            return current().demand(forces);
        }

        @Override
        public SiteSet sites(int set) {
            return current().electrostatic().get(set).sources().siteSet();
        }

        @Override
        public List<Engine> plan(EngineMaker maker, boolean rough) {
            layout = null;
            List<EngineInput> inputs = current().electrostatic().stream()
                    .map(term -> new EngineInput(
                            term.sources().siteSet(),
                            term.dipolePasses(predicting),
                            term.sources().skipRadius()))
                    .toList();
            boolean divides = !rough && team.ranks().size() > 1;
            // The atoms will get new homes, so their present lists can make room for the check of the plan.
            terms = divides ? null : terms;
            List<Engine> engines = new ArrayList<>();
            for (EngineInput input : inputs) {
                engines.add(maker.make(engines.size(), input.sites(), input.dipolePasses(), input.skipRadius()));
            }
            if (divides) {
                layout = engines.get(engines.size() - 1);
                divide();
            }
            return engines;
        }

        @Override
        public Optional<Engine> place(List<Engine> engines) {
            return current().place(engines);
        }

        @Override
        public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
            if (!rough && team.ranks().size() > 1) {
                layout = engines.get(engines.size() - 1);
            }
            Continuity now = rough ? Continuity.INDEPENDENT : continuity;
            continuity = rough ? continuity : continuity.repeated();
            current().run(engines, bounds, forces, virial && !rough, now);
            return current().allowed(1);
        }
    }
}
