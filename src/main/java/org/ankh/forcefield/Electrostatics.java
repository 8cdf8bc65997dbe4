package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ankh.comm.Team;
import org.ankh.engine.Calculation;
import org.ankh.engine.Demand;
import org.ankh.engine.Engine;
import org.ankh.engine.ErrorBounds;
import org.ankh.engine.ToleranceControl;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.polarization.Induction;
import org.ankh.forcefield.polarization.Step;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.Moments;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * The electrostatics of a force field on a team of ranks, step after step. Every rank makes the same calls, each with
 * any of the atoms, and a failure is thrown on all of them.
 */
public final class Electrostatics {
    /** A plan often errs by less than it may, so a question asks for more than it lacks. */
    private static final double TIGHTER = 0.6;

    /** How many values a step sums over the ranks along with its energy and virial. */
    public static final int SUMS = 7;

    private final Team team;
    private final Tolerances tolerances;
    private final ToleranceControl control;
    private final CallerAtoms caller;
    private final Inquiry inquiry;
    private Model model;
    private @Nullable Evaluation evaluation;

    /** Says which rank's subdomain holds a position, once there is a plan. */
    private @Nullable Engine layout;

    private final boolean predicting;

    /** Whether the next evaluation may continue the last. */
    private boolean continuous;

    /** With {@code predicting}, calls are consecutive steps of dynamics. */
    public Electrostatics(Team team, Request request, Tolerances tolerances, Model model, boolean predicting) {
        this.predicting = predicting;
        this.team = team;
        this.tolerances = tolerances;
        this.model = model;
        control = new ToleranceControl(request);
        caller = new CallerAtoms(team);
        inquiry = new Inquiry(this, team, request, tolerances);
    }

    /** Changes the parameters from the next step on. The plan is kept if it holds. */
    public void use(Model other) {
        model = other;
        evaluation = null;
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
        Evaluation current = evaluation;
        LocalAtoms homes = current == null ? null : current.atoms();
        caller.take(cell, indices, positions, homes);
        boolean ahead =
                current != null && !current.strayed() && caller.expectsSameAtoms(homes) && current.canPlaceAhead(cell);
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
        if (current == null || current.strayed()) {
            divide();
        } else if (!delivered) {
            current.unplace();
            caller.deliver(current.atoms());
        }
    }

    /** Gives each atom to the rank whose subdomain it is in, so that the engine need not send it there. */
    private void divide() {
        evaluation = null;
        Engine engine = layout;
        boolean byEngine = engine != null && engine.plan().method() != Algorithm.EWALD;
        LocalAtoms atoms = caller.divide(model.source(), engine != null && byEngine ? engine::owners : null);
        evaluation = new Evaluation(atoms, model.polarization(), model.coulomb(), tolerances);
        team.profile().lap(Phase.BINNING);
    }

    /** Plans for steps like the present one. */
    public void prepare(boolean forces) {
        control.prepare(new Call(forces, false, Step.INDEPENDENT));
    }

    /** Evaluates the present step. */
    public Totals evaluate(boolean forces, boolean virial) {
        boolean continues = continuous;
        continuous = false;
        Step step = !predicting ? Step.INDEPENDENT : !continues ? Step.FIRST : caller.moved() ? Step.NEXT : Step.SAME;
        control.evaluate(new Call(forces, virial, step));
        continuous = true;
        return current().totals();
    }

    /** The forces of the last evaluation on the caller's atoms, in kcal/mol/Å, in the array given if it fits. */
    public double[] forces(double[] reusable) {
        return fetch(current().gradients(), 3, -model.coulomb(), reusable);
    }

    /** Likewise the induced d dipoles in e·Å, or none without polarization. */
    public double[] dipoles(double[] reusable) {
        Induction induction = current().last().induction();
        return induction == null ? new double[0] : fetch(induction.dipoles(), 3, 1, reusable);
    }

    public Inquiry inquiry() {
        return inquiry;
    }

    /**
     * Asks the evaluated step a question, which returns by what factor its errors exceed their bound. While they do,
     * the step is evaluated with a tighter plan and asked again.
     */
    void revisit(ToDoubleFunction<Evaluation> question) {
        control.evaluate(new Call(true, false, predicting ? Step.SAME : Step.INDEPENDENT) {
            @Override
            public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
                ErrorBounds allowed = current().ranWith(engines) ? bounds : super.run(engines, bounds, rough);
                double excess = rough ? 0 : question.applyAsDouble(current());
                return excess > 1 ? allowed.narrowed(bounds, TIGHTER / excess) : allowed;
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
        return evaluation == null
                ? caller.indices().clone()
                : evaluation.atoms().indices().clone();
    }

    /** The plan in use; with both charges and multipoles, that of the multipoles. */
    public Plan plan() {
        return control.plan();
    }

    Evaluation current() {
        if (evaluation == null) {
            throw new ComputationException("the last call failed, so there is no step to go on from");
        }
        return evaluation;
    }

    /** The bounds of a first plan for copies of the present step. */
    ErrorBounds estimate(boolean forces, long copies) {
        return control.estimate(new Call(forces, false, Step.INDEPENDENT) {
            @Override
            ErrorBounds allowed(Magnitudes unit) {
                Magnitudes tiled = new Magnitudes(
                        copies * unit.permanent(), copies * unit.polarization(), unit.force(), unit.dipole());
                return current().shares().bounds(copies * model.source().atoms(), tiled);
            }
        });
    }

    private record TermSites(Request request, Table positions, Moments kind, Table moments) {}

    /** The present step, for the tolerance control. */
    private class Call implements Calculation {
        private final boolean forces;
        private final boolean virial;
        private Step step;

        Call(boolean forces, boolean virial, Step step) {
            this.forces = forces;
            this.virial = virial;
            this.step = step;
        }

        @Override
        public Demand demand() {
            return current().demand(forces);
        }

        @Override
        public List<Engine> plan(Request request, Budget budget, boolean rough) {
            layout = null;
            List<TermSites> terms = current().steps().stream()
                    .map(term -> new TermSites(
                            rough ? request : term.request(request, predicting),
                            term.sitePositions(),
                            term.term().kind(),
                            term.siteMoments()))
                    .toList();
            boolean divides = !rough && team.ranks().size() > 1;
            // The atoms will get new homes, so their present lists can make room for the check of the plan.
            evaluation = divides ? null : evaluation;
            List<Engine> engines = new ArrayList<>();
            for (TermSites term : terms) {
                Engine engine = new Engine(team, term.request(), !rough);
                engine.skipCoinciding();
                engine.prepare(caller.cell(), term.positions(), term.kind(), term.moments(), budget);
                engines.add(engine);
            }
            if (divides) {
                layout = engines.get(engines.size() - 1);
                divide();
            }
            return engines;
        }

        @Override
        public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
            if (!rough && team.ranks().size() > 1) {
                layout = engines.get(engines.size() - 1);
            }
            for (Engine engine : engines) {
                engine.wantVirial(virial && !rough);
            }
            Magnitudes found = current().run(engines, bounds, forces, rough ? Step.INDEPENDENT : step);
            step = rough || step == Step.INDEPENDENT ? step : Step.SAME;
            return allowed(found);
        }

        ErrorBounds allowed(Magnitudes found) {
            return current().shares().bounds(model.source().atoms(), found);
        }
    }
}
