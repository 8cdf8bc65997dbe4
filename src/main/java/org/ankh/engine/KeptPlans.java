package org.ankh.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The plans that a {@link ToleranceControl} keeps. A plan that no longer serves is dropped, and only its demand is
 * remembered. If that demand comes back, the calls alternate, and from then on each kind of call keeps its own plan.
 */
final class KeptPlans {
    private static final int MOST_PLANS = 8;

    /** The one used last comes first. */
    private final List<Kept> plans = new ArrayList<>();

    private final List<PlanDemand> dropped = new ArrayList<>();

    /** A plan with what it was made for. */
    static final class Kept {
        final PlanDemand demand;
        final List<Engine> engines;

        /** The dipole solver's bounds change without a new plan. */
        ErrorBounds bounds;

        /** Whether an analysis needed tighter bounds than the evaluation itself. */
        boolean tightened;

        private final boolean recurs;

        private Kept(PlanDemand demand, ErrorBounds bounds, List<Engine> engines, boolean recurs) {
            this.demand = demand;
            this.bounds = bounds;
            this.engines = engines;
            this.recurs = recurs;
        }
    }

    /** Of the plans that cover a demand, the one for the weakest moments, which has the tightest bounds. */
    @Nullable
    Kept find(PlanDemand demand) {
        int best = -1;
        for (int i = 0; i < plans.size(); i++) {
            PlanDemand own = plans.get(i).demand;
            if (own.covers(demand)
                    && (best < 0 || own.strength() < plans.get(best).demand.strength())) {
                best = i;
            }
        }
        if (best < 0) {
            return null;
        }
        plans.add(0, plans.remove(best));
        return plans.get(0);
    }

    /** Why no plan covers a demand. */
    String lack(PlanDemand demand) {
        String difference = plans.isEmpty() ? null : plans.get(0).demand.differenceTo(demand);
        return difference != null ? difference : "the last call left no plan";
    }

    /**
     * Makes room for a plan for a demand, and returns whether that demand recurs. The plan used last is dropped, unless
     * it will be needed beside the new one.
     */
    boolean release(PlanDemand demand) {
        boolean recurs = dropped.removeIf(earlier -> earlier.covers(demand));
        if (plans.isEmpty()) {
            return recurs;
        }
        Kept last = plans.get(0);
        if (demand.covers(last.demand)) {
            return plans.remove(0).recurs || recurs;
        }
        if (!recurs && !last.recurs) {
            dropped.add(0, plans.remove(0).demand);
            dropped.subList(Math.min(dropped.size(), MOST_PLANS), dropped.size())
                    .clear();
        }
        plans.subList(Math.min(plans.size(), MOST_PLANS - 1), plans.size()).clear();
        return recurs;
    }

    Kept add(PlanDemand demand, ErrorBounds bounds, List<Engine> engines, boolean recurs) {
        plans.add(0, new Kept(demand, bounds, engines, recurs));
        return plans.get(0);
    }
}
