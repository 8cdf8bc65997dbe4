package org.ankh.engine;

import java.util.Arrays;
import java.util.Locale;
import org.ankh.comm.Ranks;
import org.ankh.comm.Team;
import org.ankh.domain.Domain;
import org.ankh.ewald.EwaldSum;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Budget;
import org.ankh.plan.Method;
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
 * fails for crystals and tiled cells. So set-up also measures the chosen plan against sharper orders, and plans again
 * with more caution until the measurement fits.
 */
public final class Engine implements Summation {
    /** The share of the budget that a measured error may take; the rest covers the error of the measurement. */
    private static final double ACCEPTED = 0.8;

    private final Team team;
    private final Request request;
    private final EwaldSum ewald;
    private @Nullable Plan plan;
    private @Nullable FastSum fast;
    private Budget budget = new Budget(0, 0, 0);
    private Cell cell = Cell.OPEN;
    private Table positions = new Table();
    private boolean outgrown;

    public Engine(Team team, Request request) {
        this.team = team;
        this.request = request;
        ewald = new EwaldSum(team);
    }

    /** The plan that a tiled system would start from on some number of ranks. It evaluates nothing. */
    public static Plan preview(Request request, Cell cell, Table positions, Moments kind, Table moments, int[] copies, int ranks, Budget budget) {
        Survey unit = Survey.of(Ranks.single(), request, cell, positions, kind, moments);
        return new Planner(request, unit.replicated(cell.lattice(), copies), ranks).choose(budget, 1).plan();
    }

    /** The values that a plan sends for each cell of an essential tree, for leaves with these edges. */
    public static int multipoleWidth(Plan plan, Lattice edges) {
        try (Team team = Team.serial()) {
            Domain empty = new Domain(team, plan.shape(), plan.balancer());
            return new FarPass(team, empty, plan, plan.orders(), edges, true).multipoleWidth();
        }
    }

    /** Starts compiling the kernels on a spare thread, so that they are ready when the input has been read. */
    public static void warmUp(Request request, boolean forces) {
        WarmUp.start(request, forces);
    }

    /** Plans for these sites, builds the operators, and leaves the sites placed. Collective, and may be repeated. */
    public void prepare(Cell newCell, Table newPositions, Moments kind, Table moments, Budget newBudget) {
        cell = newCell;
        positions = newPositions;
        budget = newBudget;
        // Stays set if planning fails, so that the next pass tries again.
        outgrown = true;
        settle(kind, moments);
        outgrown = false;
    }

    private void settle(Moments kind, Table moments) {
        Survey survey = Survey.of(team.ranks(), request, cell, positions, kind, moments);
        Planner planner = new Planner(request, survey, team.ranks().size());
        for (double caution = 1; caution > 0; ) {
            fast = null;
            Choice choice = planner.choose(budget, caution);
            plan = choice.plan();
            checkHeap(choice.plan());
            if (choice.plan().method() == Method.EWALD) {
                ewald.place(cell, positions);
                return;
            }
            FastSum sum = new FastSum(team, choice.plan(), survey.region(), cell);
            fast = sum;
            if (!sum.place(cell, positions)) {
                throw new InputException("an atom is too far from the cell to be placed in it");
            }
            caution *= planner.accuracyIsFixed() ? trust(sum, choice, kind, moments) : measure(sum, choice, kind, moments);
            boolean mayRefine = choice.plan().single() && !request.fixed().containsKey(Parameter.PRECISION);
            if (mayRefine && !(sum.closePairRounding(kind).over(budget) <= Planner.ROUNDING_SHARE)) {
                planner = new Planner(request.preferring(Parameter.PRECISION, "double"), survey, team.ranks().size());
                caution = Math.max(1, caution);
            }
        }
    }

    /** Returns 0 if the plan holds, or else by how much to distrust the model. */
    private double measure(FastSum sum, Choice choice, Moments kind, Table moments) {
        Budget measured = sum.differenceFrom(choice.plan().orders().sharper(), kind, moments, output());
        double excess = measured.over(choice.allowed()) / ACCEPTED;
        if (excess <= 1) {
            return 0;
        }
        double predicted = choice.errors().over(choice.allowed());
        if (!(excess < Double.POSITIVE_INFINITY && predicted > 0)) {
            throw new InputException("the tolerance cannot be met for this system; loosen it, or use the ewald method");
        }
        return 1.5 * excess / predicted;
    }

    /** Only builds the operators of a plan whose accuracy the user set. */
    private double trust(FastSum sum, Choice choice, Moments kind, Table moments) {
        if (team.ranks().rank() == 0 && !choice.errors().within(choice.allowed())) {
            LoggerFactory.getLogger(Engine.class).warn("the parameters set by hand may not meet the tolerance");
        }
        sum.sum(kind, moments, output(), new Table(), new Tally());
        return 0;
    }

    private Output output() {
        return budget.perSite() ? Output.FORCES : Output.ENERGY;
    }

    private void checkHeap(Plan chosen) {
        int sharing = Integer.getInteger("ankh.ranks.per.jvm", 1);
        double available = -team.ranks().max(-(double) Runtime.getRuntime().maxMemory() / sharing);
        if (chosen.bytesPerRank() > available) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "this job needs about %.0f MB of heap for each rank, and has %.0f MB; raise -Xmx or use more hosts",
                    chosen.bytesPerRank() / 1e6,
                    available / 1e6));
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
        Arrays.setAll(owners, row -> sum == null ? team.ranks().rank() : sum.owner(points.column(0)[row], points.column(1)[row], points.column(2)[row]));
        return owners;
    }

    /**
     * If the cell has changed by more than a few percent, or an open system has left its grid, the next pass plans
     * again. So the positions must stay unchanged until then.
     */
    @Override
    public void place(Cell newCell, Table newPositions) {
        outgrown = newCell.periodic() != cell.periodic() || outgrown;
        cell = newCell;
        positions = newPositions;
        if (plan().method() == Method.EWALD) {
            ewald.place(cell, positions);
        } else {
            outgrown = outgrown || fast == null || !fast.place(cell, positions);
        }
    }

    @Override
    public void sum(Moments kind, Table moments, Output output, Table results, Tally totals) {
        if (outgrown) {
            prepare(cell, positions, kind, moments, budget);
        }
        if (fast == null) {
            ewald.sum(kind, moments, output, results, totals);
        } else {
            fast.sum(kind, moments, output, results, totals);
        }
    }
}
