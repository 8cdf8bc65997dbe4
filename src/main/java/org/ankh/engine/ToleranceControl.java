package org.ankh.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ankh.model.ComputationException;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.jspecify.annotations.Nullable;

/**
 * Holds calculations to tolerances that are relative to their own results. A rough pass tells how large those are, and
 * so what errors a plan may make. Each evaluation checks that against its own results, and is repeated with a tighter
 * plan if they turn out smaller.
 *
 * <p>A plan that no longer serves is dropped, and only its demand is remembered. If that demand comes back, the calls
 * alternate, and from then on each kind of call keeps a plan of its own.
 */
public final class ToleranceControl {
    /** A first plan takes this share of the errors allowed, which covers the error of the rough pass. */
    private static final double SHARE = 0.9;

    /** A plan that proved too loose is replaced by one for this share, so that it lasts. */
    private static final double RETREAT = 0.8;

    private static final int MOST_ATTEMPTS = 8;
    private static final int MOST_PLANS = 8;

    private final Request request;

    /** The one used last comes first. */
    private final List<Kept> plans = new ArrayList<>();

    private final List<Demand> dropped = new ArrayList<>();
    private @Nullable Plan latest;

    /** A plan with what it was made for, and whether that demand is known to recur. */
    private record Kept(Demand demand, ErrorBounds bounds, List<Engine> engines, boolean recurs) {}

    public ToleranceControl(Request request) {
        this.request = request;
    }

    /** The bounds that a first plan would be made for. */
    public ErrorBounds estimate(Calculation calculation) {
        Optional<ErrorBounds> given = calculation.given();
        if (given.isPresent()) {
            return given.get().share(1);
        }
        // The FMM's plan must not depend on the number of ranks, so neither may the pass that sizes it.
        Algorithm method = request.method() == Algorithm.FMM ? Algorithm.FMM : Algorithm.AUTO;
        ErrorBounds rough = calculation.demand().rough();
        List<Engine> engines =
                calculation.plan(new Request(method, Map.of(), request.portable()), rough.engine(), true);
        return calculation.run(engines, rough, true).share(SHARE);
    }

    /** Plans for calculations like this one. */
    public void prepare(Calculation calculation) {
        choose(calculation);
    }

    /** Runs a calculation until its errors are within the tolerances. */
    public void evaluate(Calculation calculation) {
        Kept plan = choose(calculation);
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            ErrorBounds allowed = calculation.run(plan.engines(), plan.bounds(), false);
            note(plan);
            if (plan.bounds().within(allowed)) {
                return;
            }
            Demand demand = calculation.demand();
            // The replacement keeps serving forces, so that a call for the energy does not cost the next its plan.
            demand = new Demand(
                    demand.cell(),
                    demand.sites(),
                    demand.squares(),
                    plan.demand().forces());
            ErrorBounds tighter = plan.bounds().min(allowed.share(RETREAT));
            plan = add(calculation, demand, tighter, release(demand));
        }
        throw new ComputationException(
                "the results keep shrinking as the plan is refined: the tolerance cannot be met");
    }

    /** The plan that ran last; with several sets of moments, that of the last. */
    public Plan plan() {
        return Objects.requireNonNull(latest);
    }

    /** Of the plans that cover a demand, the one for the weakest moments has the tightest bounds. */
    private Kept choose(Calculation calculation) {
        Demand demand = calculation.demand();
        int best = -1;
        for (int i = 0; i < plans.size(); i++) {
            Demand own = plans.get(i).demand();
            if (own.covers(demand)
                    && (best < 0 || own.strength() < plans.get(best).demand().strength())) {
                best = i;
            }
        }
        if (best < 0) {
            boolean recurs = release(demand);
            return add(calculation, demand, estimate(calculation), recurs);
        }
        plans.add(0, plans.remove(best));
        return plans.get(0);
    }

    /** Drops the plan used last, unless it will be needed beside one for this demand. Returns whether that recurs. */
    private boolean release(Demand demand) {
        boolean recurs = false;
        for (int i = dropped.size() - 1; i >= 0; i--) {
            if (dropped.get(i).covers(demand)) {
                recurs = true;
                dropped.remove(i);
            }
        }
        if (plans.isEmpty()) {
            return recurs;
        }
        Kept last = plans.get(0);
        if (demand.covers(last.demand())) {
            return plans.remove(0).recurs() || recurs;
        }
        if (!recurs && !last.recurs()) {
            dropped.add(0, plans.remove(0).demand());
            dropped.subList(Math.min(dropped.size(), MOST_PLANS), dropped.size())
                    .clear();
        }
        return recurs;
    }

    private Kept add(Calculation calculation, Demand demand, ErrorBounds bounds, boolean recurs) {
        plans.subList(Math.min(plans.size(), MOST_PLANS - 1), plans.size()).clear();
        Kept plan = new Kept(demand, bounds, calculation.plan(request, bounds.engine(), false), recurs);
        plans.add(0, plan);
        note(plan);
        return plan;
    }

    private void note(Kept plan) {
        latest = plan.engines().get(plan.engines().size() - 1).plan();
    }
}
