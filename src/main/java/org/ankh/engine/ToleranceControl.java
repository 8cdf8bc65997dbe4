package org.ankh.engine;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ankh.engine.KeptPlans.Kept;
import org.ankh.engine.Objection.Kind;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Region;
import org.ankh.plan.Request;
import org.ankh.solver.Method;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Holds every evaluation to its tolerances, and is the only place where a plan is made or replaced. Solvers of bare
 * sites, force fields and probes each have one.
 *
 * <p>The tolerances are relative to the results. So a rough pass first tells how large those are, and thereby what
 * errors a plan may make. After each evaluation, {@link PlanCheck} judges the plan on that frame and its results. If it
 * objects, the reason is logged, and the frame is planned and evaluated again.
 */
public final class ToleranceControl {
    /** The name of the logger that says why each new plan was made. */
    public static final String LOG = "org.ankh.plans";

    /** A first plan takes this share of the errors allowed, which covers the error of the rough pass. */
    static final double FIRST_SHARE = 0.9;

    /** A plan that proved too loose is replaced by one for this share, so that it lasts. */
    private static final double RETREAT = 0.8;

    /** A plan often errs by less than its budget, so an analysis cuts the budget by this much more than it must. */
    private static final double ANALYSIS_RETREAT = 0.6;

    /** A grid that is outgrown within this many evaluations of being shrunk should have kept its room. */
    private static final int SOON = 50;

    private static final int MOST_ATTEMPTS = 16;

    private final Team team;
    private final Request request;
    private final Policy policy;
    private final KeptPlans kept = new KeptPlans();
    private @Nullable Plan latest;
    private int plans;
    private double tooSlow;
    private long evaluations;
    private long lastShrunk = -SOON;

    /** When plans are made, and who measures them. */
    public enum Policy {
        /** Whenever a plan no longer holds. */
        REPLAN,
        /** Once. A call that needs another plan fails, and a plan that has only become slow is kept. */
        ONE_PLAN,
        /** As {@link #REPLAN}, for a calculation whose {@link Calculation#runAnalysis} measures all that it gives. */
        PROBES
    }

    public ToleranceControl(Team team, Request request, Policy policy) {
        this.team = team;
        this.request = request;
        this.policy = policy;
        tooSlow = policy == Policy.ONE_PLAN ? Double.POSITIVE_INFINITY : PlanCheck.TOO_SLOW;
    }

    /** The bounds that a first plan would be made for. */
    public ErrorBounds estimate(Calculation calculation) {
        Optional<ErrorBounds> given = calculation.given();
        if (given.isPresent()) {
            return given.get().share(1);
        }
        ErrorBounds found = runRoughly(calculation, false);
        return (found != null ? found : Objects.requireNonNull(runRoughly(calculation, true))).share(FIRST_SHARE);
    }

    /** Returns null if the frame has pairs so close that single precision cannot even tell the size of the results. */
    private @Nullable ErrorBounds runRoughly(Calculation calculation, boolean inDouble) {
        // The FMM's plan must not depend on the number of ranks, so neither may the pass that sizes it.
        Method method = request.method() == Method.FMM ? Method.FMM : Method.AUTO;
        Request rough = new Request(method, Map.of(), request.portable());
        ErrorBounds bounds = calculation.demand().rough();
        List<Engine> engines = calculation.plan(
                (set, sites, dipolePasses, skipRadius) ->
                        prepared(new Engine(team, rough, false), sites, bounds, inDouble, skipRadius),
                true);
        calculation.place(engines);
        ErrorBounds found = null;
        try {
            found = calculation.run(engines, bounds, true);
        } catch (ComputationException | InputException failure) {
            if (blameRounding(engines, bounds).isEmpty()) {
                throw failure;
            }
        }
        return found == null || blameRounding(engines, bounds).isPresent() ? null : found;
    }

    private static Engine prepared(Engine engine, SiteSet sites, ErrorBounds bounds, boolean inDouble, double radius) {
        if (inDouble) {
            engine.requireDouble();
        }
        engine.skipWithin(radius);
        engine.prepare(sites.cell(), sites.positions(), sites.kind(), sites.moments(), bounds.engine());
        return engine;
    }

    private static Optional<Objection> blameRounding(List<Engine> engines, ErrorBounds bounds) {
        Optional<Objection> objection = Optional.empty();
        for (Engine engine : engines) {
            objection = objection.isPresent() ? objection : engine.reviewRounding(bounds.engine());
        }
        return objection.filter(found -> found.kind() == Kind.ROUNDING);
    }

    /** Plans for calculations like this one. */
    public void prepare(Calculation calculation) {
        choose(calculation);
    }

    /** Runs a calculation until its errors are within the tolerances. */
    public void evaluate(Calculation calculation) {
        evaluations++;
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            Rejection rejection = attempt(calculation, choose(calculation));
            if (rejection == null) {
                return;
            }
            replace(calculation, rejection);
        }
        throw new ComputationException("the tolerance cannot be met: " + MOST_ATTEMPTS + " plans in a row fell short");
    }

    /**
     * What a new plan needs to know of one that failed. It does not hold the engines, whose memory the new plan needs.
     *
     * @param bounds for the new plan, or null to estimate them anew
     * @param rooms the regions of the old grids
     */
    private record Rejection(
            Objection objection,
            PlanDemand demand,
            @Nullable ErrorBounds bounds,
            List<Optional<Region>> rooms,
            boolean tightened) {

        Rejection(Objection objection, Kept plan, @Nullable ErrorBounds bounds) {
            this(
                    objection,
                    plan.demand,
                    bounds,
                    plan.engines.stream()
                            .map(engine -> Optional.ofNullable(engine.region()))
                            .toList(),
                    plan.tightened && bounds != null);
        }
    }

    /** Evaluates with one plan, and returns null if the plan holds. */
    private @Nullable Rejection attempt(Calculation calculation, Kept plan) {
        latest = plan.engines.get(plan.engines.size() - 1).plan();
        Optional<Engine> misfit = calculation.place(plan.engines);
        if (misfit.isPresent()) {
            return new Rejection(misfit.get().misfit(), plan, null);
        }
        ErrorBounds allowed;
        try {
            allowed = runConverged(calculation, plan);
        } catch (ComputationException | InputException failure) {
            // Rounding alone can make the results infinite, or leave the dipoles without a solution.
            return new Rejection(
                    blameRounding(plan.engines, plan.bounds).orElseThrow(() -> failure), plan, plan.bounds);
        }
        Rejection rejection = review(calculation, plan, allowed);
        double excess = rejection != null ? 0 : calculation.runAnalysis(plan.engines) / PlanCheck.ACCEPTED;
        if (excess > 1) {
            plan.tightened = true;
            String reason = "an analysis needs a finer plan: its measured error is %.2g times the accepted one";
            ErrorBounds tighter = plan.bounds.withEngine(
                    plan.bounds.share(ANALYSIS_RETREAT / excess).engine());
            return new Rejection(Objection.of(Kind.ERROR, reason, excess), plan, tighter);
        }
        return rejection;
    }

    /** The dipole solver's bounds follow the size of the results, which needs another run but no new plan. */
    private static ErrorBounds runConverged(Calculation calculation, Kept plan) {
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            ErrorBounds allowed = calculation.run(plan.engines, plan.bounds, false);
            double share = plan.bounds.solverOver(allowed);
            if (share > 1 || share < RETREAT / 2) {
                plan.bounds = allowed.share(RETREAT).withEngine(plan.bounds.engine());
            }
            if (!(share > 1)) {
                return allowed;
            }
        }
        throw new ComputationException(
                "the tolerance cannot be met: the results keep shrinking as the dipoles converge");
    }

    private @Nullable Rejection review(Calculation calculation, Kept plan, ErrorBounds found) {
        Budget planned = plan.bounds.engine();
        // Fields have no bound of their own, and must stay as good as the forces that were planned for.
        Budget allowed =
                calculation.demand().forces() ? found.engine().orElse(planned.times(1 / FIRST_SHARE)) : found.engine();
        Budget fresh = found.share(calculation.given().isPresent() ? 1 : FIRST_SHARE)
                .engine()
                .orElse(planned);
        Budget wanted = plan.tightened ? planned.min(fresh) : fresh;
        for (int i = 0; i < plan.engines.size(); i++) {
            int set = i;
            Optional<Objection> objection =
                    plan.engines.get(set).review(allowed, wanted, tooSlow, () -> calculation.sites(set));
            if (objection.isPresent()) {
                Budget next = objection.get().kind() == Kind.COST
                        ? wanted
                        : planned.min(found.share(RETREAT).engine());
                return new Rejection(objection.get(), plan, plan.bounds.withEngine(next));
            }
        }
        return null;
    }

    /** The plan that ran last; with several sets of moments, that of the last. */
    public Plan plan() {
        return Objects.requireNonNull(latest);
    }

    /** The number of plans made so far. */
    public int plans() {
        return plans;
    }

    private Kept choose(Calculation calculation) {
        PlanDemand demand = calculation.demand();
        Kept plan = kept.find(demand);
        return plan != null
                ? plan
                : replace(
                        calculation,
                        new Rejection(new Objection(Kind.GRID, kept.lack(demand)), demand, null, List.of(), false));
    }

    private Kept replace(Calculation calculation, Rejection rejection) {
        Kind kind = rejection.objection().kind();
        announce(rejection.objection().reason());
        tooSlow *= kind == Kind.GRID && evaluations - lastShrunk < SOON ? 2 : 1;
        lastShrunk = kind == Kind.COST ? evaluations : kind == Kind.GRID ? evaluations - SOON : lastShrunk;
        ErrorBounds given = rejection.bounds();
        // A plan with known bounds keeps serving forces, so that a call for the energy does not cost the next its plan.
        PlanDemand demand =
                given == null ? calculation.demand() : calculation.demand().withForcesOf(rejection.demand());
        boolean recurs = kept.release(demand.withForcesOf(rejection.demand()));
        ErrorBounds bounds = given != null ? given : estimate(calculation);
        List<Engine> engines = calculation.plan(
                (set, sites, dipolePasses, skipRadius) -> {
                    Engine engine = new Engine(team, request.withDipolePasses(dipolePasses), policy != Policy.PROBES);
                    if (kind != Kind.COST
                            && kind != Kind.CROWDING
                            && set < rejection.rooms().size()) {
                        engine.keepRoom(rejection.rooms().get(set).orElse(null));
                    }
                    prepared(engine, sites, bounds, kind == Kind.ROUNDING, skipRadius);
                    if (policy == Policy.REPLAN) {
                        engine.limitCrowding();
                    }
                    return engine;
                },
                false);
        plans++;
        latest = engines.get(engines.size() - 1).plan();
        Kept plan = kept.add(demand, bounds, engines, recurs);
        plan.tightened = rejection.tightened();
        return plan;
    }

    private void announce(String reason) {
        if (plans > 0 && policy == Policy.ONE_PLAN) {
            throw new ComputationException("a new plan is needed, but re-planning is forbidden: " + reason);
        }
        if (plans > 0 && policy != Policy.PROBES && team.ranks().rank() == 0) {
            LoggerFactory.getLogger(LOG).info("plan {} is made because {}", plans + 1, reason);
        }
    }
}
