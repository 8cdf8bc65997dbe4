package org.ankh.engine;

import java.util.Optional;
import java.util.function.Supplier;
import org.ankh.engine.Objection.Kind;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Coherence;
import org.ankh.plan.LeafModel;
import org.ankh.plan.Parameter;
import org.ankh.plan.Planner;
import org.ankh.plan.Planner.Choice;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a plan holds, for its errors and for its cost: when the plan is new, and after every evaluation of a
 * force field, of bare sites or of probes. All its decisions follow from values that the ranks share.
 *
 * <p>An evaluation pays only for its {@link Census}, from which follow the rounding of close pairs and the error
 * model's prediction for the present leaves. If the frame is unlike the {@link FramesSeen}, or the errors measured last
 * would no longer fit, the plan is also measured against a more accurate sum and compared with the best plan for this
 * frame. That takes as long as a few evaluations, and the plan stays if it passes.
 */
final class PlanCheck {
    /** The share of its bound that a measured error may take in a new plan. Later frames get the rest. */
    static final double ACCEPTED = 0.72;

    /** The same for a plan in use. The rest covers the error of the measurement, and the optional terms. */
    private static final double KEPT = 0.9;

    /**
     * By this factor the model's errors may exceed the bounds, which leaves an energy 3.6 standard deviations. Beyond
     * it the model no longer vouches for a frame, and each such frame is measured.
     */
    private static final double SLACK = 1.25;

    /** Beyond this factor the model's errors call for a new plan at once. */
    private static final double HOPELESS = 3;

    /** So many frames that the model does not vouch for cost more than a new plan, unless they are far apart. */
    private static final double MOST_UNVOUCHED = 10;

    private static final double FORGETTING = 0.99;

    /** The share of the bounds that single precision may take in a plan in use. */
    private static final double MOST_ROUNDING = 0.6;

    /** Up to this factor, leaves that are stronger than the model's are within its own margin. */
    private static final double ORDINARY_STRENGTH = 1.5;

    /** A plan that is this many times slower than the best is replaced at once. */
    static final double TOO_SLOW = 2;

    /** A smaller slowdown than this may be the error of the cost model. */
    private static final double NOTICEABLY_SLOW = 1.3;

    /** A slow plan is replaced once it has lost the time of this many evaluations, which is about a plan's cost. */
    private static final double MOST_LOSS = 50;

    /** A leaf may get this many times the sites of the fullest one at planning, and {@link #FEW_SITES} more. */
    private static final int CROWDING = 8;

    private static final int FEW_SITES = 256;

    private final Team team;
    private final Request request;
    private final FastSum sum;
    private final Choice choice;
    private final LeafModel model;
    private final Budget budget;
    private final boolean checksErrors;

    /** How the errors were taken to add up in {@link Choice#errors}. */
    private Coherence assumed = Coherence.NONE;

    /** How much slower the plan had to be than the planner's first choice. */
    private double premium = 1;

    private @Nullable FramesSeen seen;
    private double repeats = 1;
    private Budget measured = Budget.NONE;
    private double measuredStrength;
    private double measuredStretch = 1;
    private int measurements;
    private boolean hasClosePairs;
    private double slowdown = 1;
    private double loss;
    private double unvouched;

    /**
     * For a plan that was chosen for a budget.
     *
     * @param checksErrors false if the user has set an order, or if the caller measures the errors of its own results
     */
    PlanCheck(Team team, Request request, FastSum sum, Choice choice, Budget budget, boolean checksErrors) {
        this.team = team;
        this.request = request;
        this.sum = sum;
        this.choice = choice;
        this.budget = budget;
        this.checksErrors = checksErrors;
        model = sum.leafModel();
    }

    FastSum sum() {
        return sum;
    }

    /** The kind of pass that shows all the errors of the plan's budget. */
    Output output(Moments kind) {
        return kind.dipoleSets() > 0 ? Output.FIELDS : budget.perSite() ? Output.FORCES : Output.ENERGY;
    }

    /** The far field's errors for the placed sites, as its difference from one with sharper orders. Collective. */
    Budget measure(SiteSet sites) {
        return sum.differenceFromSharper(choice.singleCheck(), sites.kind(), sites.moments(), output(sites.kind()));
    }

    /** Finds how the errors of the placed sites add up, for the planner. Collective. */
    Coherence findCoherence(Census census) {
        repeats = LeafRepetition.of(team.ranks(), sum);
        double strength = census.strength() / model.strength();
        return strength > ORDINARY_STRENGTH ? coherence(census) : new Coherence(Math.sqrt(repeats), 1);
    }

    private Coherence coherence(Census census) {
        double strength = census.strength() / model.strength();
        double repeated = Math.sqrt(repeats) * census.scattered() / model.strength();
        return model.strength() > 0 ? new Coherence(Math.max(strength, repeated), Math.sqrt(strength)) : Coherence.NONE;
    }

    /**
     * For a new plan, its measured errors over those accepted. The energy's error may be a bias, as in a membrane, so
     * it must also leave room for the scatter of later frames.
     */
    double excess(Budget found, Budget limits) {
        Budget later = new Budget(found.energy() + choice.errors().energy() / 2, 0, 0);
        return Math.max(found.over(limits) * ToleranceControl.FIRST_SHARE / ACCEPTED, later.over(limits));
    }

    /**
     * Starts to watch a new plan, from the frame on which some errors were found. Collective.
     *
     * @param predicted how the planner took the errors to add up
     * @param overFirstChoice the plan's time over that of the planner's first choice
     */
    void adopt(Coherence predicted, double overFirstChoice, Budget found) {
        Census census = sum.census(team.ranks());
        assumed = predicted.max(coherence(census));
        premium = Math.max(1, overFirstChoice);
        seen = new FramesSeen(model, census);
        hasClosePairs = needsDouble(census, budget);
        note(census, found);
    }

    private void note(Census census, Budget found) {
        measured = found;
        measuredStrength = census.strength();
        measuredStretch = sum.stretch();
        measurements++;
    }

    /** Has the plan refuse leaves that have become so full that a new plan is much cheaper than one pass. */
    void limitCrowding() {
        double most = CROWDING * sum.census().largestLeaf() + FEW_SITES;
        sum.domain().limitPopulation((int) Math.min(Integer.MAX_VALUE, most));
    }

    /** Whether the near field is in single precision by the planner's choice, and not by the user's. */
    boolean maySwitchPrecision() {
        return choice.plan().single() && !request.fixed().containsKey(Parameter.PRECISION);
    }

    /** How often the plan has been measured. What else was measured with it is out of date when this changes. */
    int measurements() {
        return measurements;
    }

    /** Whether a frame has pairs so close that a new plan for a budget would need double precision. */
    static boolean needsDouble(Census census, Budget limits) {
        return !(census.singleRounding().over(limits) <= Planner.ROUNDING_SHARE);
    }

    /** Objects to single precision in a frame, unless the user has chosen it. */
    Optional<Objection> checkRounding(Census census, Budget allowed) {
        double share = choice.rounding().with(census.singleRounding()).over(allowed);
        return maySwitchPrecision() && !(share <= MOST_ROUNDING)
                ? Optional.of(Objection.of(
                        needsDouble(census, allowed) ? Kind.ROUNDING : Kind.ERROR,
                        "single precision would lose %.2g times the tolerance, as it does when atoms come very close",
                        share))
                : Optional.empty();
    }

    /**
     * Judges the plan on the frame that it has just evaluated. Collective.
     *
     * @param allowed the errors that the tolerances allow for this frame's results
     * @param wanted the budget that a new plan would get
     * @param tooSlow the slowdown at which the plan is replaced at once, or infinity to keep it whatever it costs
     * @param sites gives the frame's sites, if they are needed
     */
    Optional<Objection> review(Budget allowed, Budget wanted, double tooSlow, Supplier<SiteSet> sites) {
        Census census = sum.census();
        FramesSeen known = seen != null ? seen : new FramesSeen(model, census);
        seen = known;
        double looseness = Math.min(1e9, 1 / Math.max(1e-9, budget.over(wanted)));
        boolean unfamiliar = !known.resemble(census, looseness);
        boolean doubtful = unfamiliar || known.hasDrifted(census) || measurementIsStale(census, allowed);
        if (doubtful) {
            known.add(census, looseness);
            repeats = checksErrors ? LeafRepetition.of(team.ranks(), sum) : 1;
        }
        double predicted = checksErrors
                ? coherence(census).over(assumed).times(choice.errors()).over(allowed)
                : 0;
        boolean measuring = doubtful || predicted > SLACK;
        return checkRounding(census, allowed)
                .or(() -> Double.isFinite(tooSlow) ? checkModel(census, predicted) : Optional.empty())
                .or(() -> checkCost(census, wanted, unfamiliar, tooSlow, sites))
                .or(() -> measuring ? checkMeasurement(census, allowed, sites) : Optional.empty());
    }

    /**
     * Whether the grid has been stretched since, or the measured errors would no longer fit if they grew as the leaves.
     */
    private boolean measurementIsStale(Census census, Budget allowed) {
        double growth = measuredStrength > 0 ? census.strength() / measuredStrength : 1;
        return sum.stretch() != measuredStretch || measured.over(allowed) * growth > 1;
    }

    /** Objects if the model's errors, as a share of the bounds, make a new plan cheaper than measuring this one. */
    private Optional<Objection> checkModel(Census census, double predicted) {
        unvouched = FORGETTING * unvouched + (predicted > SLACK ? 1 : 0);
        String cause = coherence(census).over(assumed).energy() > SLACK
                ? "the charges have grown, gathered or become ordered"
                : "the results, to which the tolerances refer, have shrunk";
        return predicted > HOPELESS || unvouched > MOST_UNVOUCHED
                ? Optional.of(
                        Objection.of(Kind.ERROR, cause + ": the error may be %.2g times the tolerance", predicted))
                : Optional.empty();
    }

    private Optional<Objection> checkMeasurement(Census census, Budget allowed, Supplier<SiteSet> sites) {
        note(census, checksErrors ? measure(sites.get()) : Budget.NONE);
        double share = measured.over(allowed);
        return share > KEPT
                ? Optional.of(Objection.of(
                        Kind.ERROR, "the atoms have rearranged: the measured error is %.2g times the tolerance", share))
                : Optional.empty();
    }

    private Optional<Objection> checkCost(
            Census census, Budget wanted, boolean unfamiliar, double tooSlow, Supplier<SiteSet> sites) {
        if (tooSlow == Double.POSITIVE_INFINITY) {
            return Optional.empty();
        }
        // Close pairs come and go in dynamics, so single precision must have sufficed for long before it comes back.
        boolean close = needsDouble(census, wanted);
        boolean separated = hasClosePairs && !close;
        loss = hasClosePairs && close
                ? 0
                : loss + (separated ? 0.1 : 0) + (slowdown > NOTICEABLY_SLOW ? slowdown - 1 : 0);
        if (!unfamiliar && loss < MOST_LOSS) {
            return Optional.empty();
        }
        boolean overdue = loss >= MOST_LOSS;
        hasClosePairs = close || (hasClosePairs && !overdue);
        Survey survey = sites.get().survey(team.ranks(), request);
        slowdown =
                PlanSearch.planner(team, request, survey, hasClosePairs).slowdown(choice.plan(), sum.region(), wanted)
                        / premium;
        loss = overdue ? 0 : loss;
        return slowdown > (overdue ? NOTICEABLY_SLOW : tooSlow)
                ? Optional.of(Objection.of(
                        Kind.COST, "the atoms have rearranged: another plan is about %.2g times as fast", slowdown))
                : Optional.empty();
    }
}
