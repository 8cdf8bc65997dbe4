package org.ankh.engine;

import org.ankh.ewald.EwaldSum;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Parameter;
import org.ankh.plan.Planner;
import org.ankh.plan.Planner.Choice;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Finds a plan for one frame, for {@link Engine#prepare}. The error model assumes that errors have random signs, which
 * fails for crystals, tiled cells and charged bodies. So each of the planner's choices is built and measured, and the
 * planner chooses again with what it has learnt, until {@link PlanCheck} accepts a choice. All calls are collective.
 */
final class PlanSearch {
    /** Each failed measurement raises the caution by half at least, so this many reach beyond the highest order. */
    private static final int MOST_CHOICES = 60;

    /** Pairs that would lose this many times the budget in single precision are felt even in double. */
    private static final double ROUNDED_IN_DOUBLE = 1e6;

    private final Team team;
    private final Request request;
    private final SiteSet sites;
    private final Budget budget;
    private final double skipRadius;
    private @Nullable PassResults exact;

    PlanSearch(Team team, Request request, SiteSet sites, Budget budget, double skipRadius) {
        this.team = team;
        this.request = request;
        this.sites = sites;
        this.budget = budget;
        this.skipRadius = skipRadius;
    }

    /**
     * Returns an accepted plan, with the sites placed.
     *
     * @param inDouble whether to rule out single precision in the near field, unless the user has asked for it
     * @param measured whether to measure the choices. Otherwise the error model's first is taken
     */
    PlanCheck find(Survey survey, boolean inDouble, boolean measured) {
        Planner planner = planner(team, request, survey, inDouble);
        Choice first = null;
        double caution = 1;
        for (int attempt = 0; attempt < MOST_CHOICES; attempt++) {
            Choice choice = planner.choose(budget, caution);
            first = first == null ? choice : first;
            PlanCheck check = build(choice, planner, survey, measured);
            if (!measured) {
                return check;
            }
            Census census = check.sum().takeCensus(sites.kind(), sites.moments());
            if (!planner.accuracyIsFixed() && planner.reconsiders(choice, check.findCoherence(census))) {
                continue;
            }
            boolean tooClose = check.maySwitchPrecision() && PlanCheck.needsDouble(census, budget);
            Budget found = tooClose ? Budget.NONE : measure(check, choice, planner, census);
            double excess =
                    planner.accuracyIsFixed() ? 0 : check.excess(found, exact != null ? budget : choice.allowed());
            // Single precision is also to blame for an error where the far field has none.
            if (tooClose
                    || (check.maySwitchPrecision()
                            && excess > 1
                            && choice.errors().energy() == 0)) {
                planner = planner(team, request, survey, true);
                first = null;
            } else if (excess > 1) {
                // A model that predicts no error at all leaves the caution infinite, and so no plan.
                caution *= 1.5 * excess / choice.errors().over(choice.allowed());
            } else {
                // Coinciding sites end here too: their errors are not numbers, and neither are their results.
                check.adopt(
                        planner.assumed(choice.plan().shape().grid()),
                        choice.serialNanos() / first.serialNanos(),
                        found);
                return check;
            }
        }
        throw new ComputationException("no plan met the tolerance in " + MOST_CHOICES + " attempts; loosen it");
    }

    static Planner planner(Team team, Request request, Survey survey, boolean inDouble) {
        Request asked = inDouble ? request.preferring(Parameter.PRECISION, "double") : request;
        return new Planner(asked, survey, team.ranks().size());
    }

    private PlanCheck build(Choice choice, Planner planner, Survey survey, boolean measured) {
        HeapCheck.check(team.ranks(), choice.plan().bytesPerRank());
        FastSum sum = new FastSum(team, choice.plan(), planner.leaves(choice.plan()), survey.region(), sites.cell());
        sum.skipWithin(skipRadius);
        if (!sum.place(sites.cell(), sites.positions())) {
            throw new InputException("an atom is too far from the cell to be placed in it");
        }
        return new PlanCheck(team, request, sum, choice, budget, measured && !planner.accuracyIsFixed());
    }

    /** For a small system against the Ewald sum, which shows the rounding too, and otherwise against sharper orders. */
    private Budget measure(PlanCheck check, Choice choice, Planner planner, Census census) {
        if (planner.accuracyIsFixed()) {
            if (team.ranks().rank() == 0 && !choice.errors().within(choice.allowed())) {
                LoggerFactory.getLogger(Engine.class).warn("the parameters set by hand may not meet the tolerance");
            }
            // Set-up still builds the operators, so that the first evaluation takes no longer than the others.
            pass(check);
            return Budget.NONE;
        }
        if (!planner.checksAgainstEwald() || census.singleRounding().over(budget) > ROUNDED_IN_DOUBLE) {
            return check.measure(sites);
        }
        if (exact == null) {
            exact = new PassResults();
            EwaldSum ewald = new EwaldSum(team).skipping(skipRadius);
            ewald.place(sites.cell(), sites.positions());
            ewald.sum(sites.kind(), sites.moments(), check.output(sites.kind()), exact.sites(), exact.totals());
        }
        return pass(check).errors(exact, team.ranks());
    }

    private PassResults pass(PlanCheck check) {
        PassResults sums = new PassResults();
        check.sum().sum(sites.kind(), sites.moments(), check.output(sites.kind()), sums.sites(), sums.totals());
        team.ranks().sum(sums.totals());
        return sums;
    }
}
