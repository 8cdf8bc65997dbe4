package org.ankh.engine;

import java.util.Arrays;
import org.ankh.comm.Team;
import org.ankh.ewald.EwaldSum;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Budget;
import org.ankh.plan.Orders;
import org.ankh.plan.Parameter;
import org.ankh.plan.Plan;
import org.ankh.plan.Planner;
import org.ankh.plan.Planner.Choice;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The summation by any method, within an error budget. The error model assumes that errors have random signs, which
 * fails for crystals and tiled cells. So set-up also measures the chosen plan against sharper orders, or for a small
 * system the Ewald sum, and plans again with more caution until the measurement fits.
 */
public final class Engine implements Summation {
    /** The share of the budget that a measured error may take; the rest covers the error of the measurement. */
    private static final double ACCEPTED = 0.8;

    private final Team team;
    private final Request request;
    private final boolean checked;
    private final EwaldSum ewald;
    private @Nullable Plan plan;
    private @Nullable FastSum fast;
    private Budget budget = new Budget(0, 0, 0);
    private Cell cell = Cell.OPEN;
    private Table positions = new Table();
    private boolean outgrown;
    private boolean trusted;
    private boolean virial = true;
    private boolean skipsCoinciding;

    public Engine(Team team, Request request) {
        this(team, request, true);
    }

    /** Unless {@code checked}, the error model's plan is taken without measuring it. */
    public Engine(Team team, Request request, boolean checked) {
        this.checked = checked;
        this.team = team;
        this.request = request;
        ewald = new EwaldSum(team);
    }

    /**
     * Whether {@link Output#FORCES} includes the virial, as it does at first. Without it a pass is cheaper, and the
     * virial in its totals means nothing. A plan holds its budget for the virial either way.
     */
    public void wantVirial(boolean wanted) {
        virial = wanted;
        if (fast != null) {
            fast.wantVirial(wanted);
        }
    }

    /**
     * Has two sites at exactly the same place add nothing to each other; their images still interact. Otherwise they
     * give no finite result. Call it before {@link #prepare}.
     */
    public void skipCoinciding() {
        skipsCoinciding = true;
        ewald.skipping(0);
    }

    /** This rank's share of the pairs that the last pass skipped. A pair may count half on each of two ranks. */
    public double coincidingPairs() {
        return fast == null ? ewald.skippedPairs() : (double) fast.near().coincidingPairs();
    }

    /** Plans for these sites, builds the operators, and leaves the sites placed. Collective, and may be repeated. */
    public void prepare(Cell newCell, Table newPositions, Moments kind, Table moments, Budget newBudget) {
        cell = newCell;
        positions = newPositions;
        budget = newBudget;
        // Stays set if planning fails, so that the next pass tries again.
        outgrown = true;
        boolean wanted = virial;
        wantVirial(true);
        settle(kind, moments);
        wantVirial(wanted);
        outgrown = false;
    }

    private void settle(Moments kind, Table moments) {
        Survey found = Survey.of(team.ranks(), request, cell, positions, kind, moments);
        // Shapes that alternate, as those of a tumbling rod do, then all come to fit one grid.
        Survey survey = fast == null ? found : found.withRoom(fast.region());
        Planner planner = new Planner(request, survey, team.ranks().size());
        trusted = planner.accuracyIsFixed();
        Sums exact = null;
        double caution = 1;
        while (true) {
            Choice choice = planner.choose(budget, caution);
            FastSum sum = build(choice.plan(), survey);
            if (sum == null || !checked) {
                return;
            }
            if (!trusted && planner.reconsiders(choice, Repetition.of(team.ranks(), sum))) {
                continue;
            }
            if (!trusted && exact == null && planner.checksAgainstEwald()) {
                exact = reference(kind, moments);
            }
            double excess = trusted ? trust(sum, choice, kind, moments) : excess(sum, choice, exact, kind, moments);
            if (roundsTooMuch(sum, choice, kind, excess)) {
                planner = new Planner(
                        request.preferring(Parameter.PRECISION, "double"),
                        survey,
                        team.ranks().size());
            } else if (excess > 1) {
                // A model that predicts no error at all leaves the caution infinite, and so no plan.
                caution *= 1.5 * excess / choice.errors().over(choice.allowed());
            } else {
                // Coinciding sites end here too: their errors are not numbers, and neither are their results.
                return;
            }
        }
    }

    /**
     * The measured errors over those accepted: against exact sums, or else against sharper orders. The energy's may be
     * a bias, as in a membrane, so it must also leave room for the scatter of later frames.
     */
    private double excess(FastSum sum, Choice choice, @Nullable Sums exact, Moments kind, Table moments) {
        Orders sharper = choice.plan().orders().sharper();
        Budget found = exact != null
                ? pass(sum, kind, moments).errors(exact, team.ranks())
                : sum.differenceFrom(sharper, choice.singleCheck(), kind, moments, output(kind));
        Budget limits = exact != null ? budget : choice.allowed();
        Budget later = new Budget(found.energy() + choice.errors().energy() / 2, 0, 0);
        return Math.max(found.over(limits) / ACCEPTED, later.over(limits));
    }

    /** Places the sites for a plan; returns null for the Ewald sum. */
    private @Nullable FastSum build(Plan chosen, Survey survey) {
        fast = null;
        plan = chosen;
        Heap.check(team.ranks(), chosen.bytesPerRank());
        if (chosen.method() == Algorithm.EWALD) {
            ewald.place(cell, positions);
            return null;
        }
        FastSum sum = new FastSum(team, chosen, survey.region(), cell);
        sum.wantVirial(virial);
        if (skipsCoinciding) {
            sum.near().skipCoinciding();
        }
        if (!sum.place(cell, positions)) {
            throw new InputException("an atom is too far from the cell to be placed in it");
        }
        fast = sum;
        return sum;
    }

    /** Single precision is suspect if it has very close pairs, or if it failed where the far field has no error. */
    private boolean roundsTooMuch(FastSum sum, Choice choice, Moments kind, double excess) {
        return choice.plan().single()
                && !request.fixed().containsKey(Parameter.PRECISION)
                && (sum.closePairRounding(kind).over(budget) > Planner.ROUNDING_SHARE
                        || (excess > 1 && choice.errors().energy() == 0));
    }

    /** Only builds the operators of a plan whose accuracy the user set. */
    private double trust(FastSum sum, Choice choice, Moments kind, Table moments) {
        if (team.ranks().rank() == 0 && !choice.errors().within(choice.allowed())) {
            LoggerFactory.getLogger(Engine.class).warn("the parameters set by hand may not meet the tolerance");
        }
        pass(sum, kind, moments);
        return 0;
    }

    private Sums pass(FastSum sum, Moments kind, Table moments) {
        Sums sums = new Sums();
        sum.sum(kind, moments, output(kind), sums.sites(), sums.totals());
        team.ranks().sum(sums.totals());
        return sums;
    }

    private Sums reference(Moments kind, Table moments) {
        Sums sums = new Sums();
        ewald.place(cell, positions);
        ewald.sum(kind, moments, output(kind), sums.sites(), sums.totals());
        return sums;
    }

    private Output output(Moments kind) {
        return kind.dipoleSets() > 0 ? Output.FIELDS : budget.perSite() ? Output.FORCES : Output.ENERGY;
    }

    /**
     * Writes the far field's errors in {@link Output#FIELDS} for some moments on the placed sites. They are zero for
     * the Ewald sum, and where the user has taken charge of the accuracy. Collective.
     */
    public void measure(Moments kind, Table moments, Table errors) {
        if (fast == null || trusted) {
            errors.reset(Output.FIELDS.columns(kind), moments.rows());
        } else {
            fast.farErrors(kind, moments, errors);
        }
    }

    public Plan plan() {
        if (plan == null) {
            throw new IllegalStateException("the engine has not been prepared");
        }
        return plan;
    }

    /** The rank whose subdomain holds each position. Sites that their owner passes need not travel. Not collective. */
    public int[] owners(Table points) {
        FastSum sum = fast;
        int[] owners = new int[points.rows()];
        Arrays.setAll(
                owners,
                row -> sum == null
                        ? team.ranks().rank()
                        : sum.owner(points.column(0)[row], points.column(1)[row], points.column(2)[row]));
        return owners;
    }

    /**
     * If the cell has changed by more than a few percent, or an open system has outgrown its grid, the next pass plans
     * again. So the positions must stay unchanged until then.
     */
    @Override
    public void place(Cell newCell, Table newPositions) {
        outgrown = newCell.periods() != cell.periods() || outgrown;
        cell = newCell;
        positions = newPositions;
        if (plan().method() == Algorithm.EWALD) {
            ewald.place(cell, positions);
        } else {
            outgrown = outgrown || fast == null || !fast.place(cell, positions);
        }
    }

    /** Whether sites in this cell would be sorted into the leaves of the present plan. Not collective. */
    public boolean sortsFor(Cell other) {
        return fast != null
                && !outgrown
                && other.periods() == cell.periods()
                && fast.region().resembles(other);
    }

    @Override
    public void sum(Moments kind, Table moments, Output output, Table results, Tally totals) {
        sumShare(kind, moments, output, results, totals);
        if (kind.dipoleSets() == 0) {
            team.ranks().sum(totals);
            team.profile().lap(Phase.EXCHANGE);
        }
    }

    /** As {@link #sum}, but gives this rank's share of the totals, for the caller to sum along with its own. */
    public void sumShare(Moments kind, Table moments, Output output, Table results, Tally share) {
        if (outgrown) {
            prepare(cell, positions, kind, moments, budget);
        }
        if (fast != null) {
            fast.sum(kind, moments, output, results, share);
            return;
        }
        ewald.sum(kind, moments, output, results, share);
        if (team.ranks().rank() > 0) {
            share.clear();
        }
    }
}
