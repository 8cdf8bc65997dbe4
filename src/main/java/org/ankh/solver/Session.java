package org.ankh.solver;

import java.util.Map;
import org.ankh.comm.Team;
import org.ankh.engine.Engine;
import org.ankh.kernel.Dense;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Budget;
import org.ankh.plan.Parameter;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;

/**
 * Holds an engine to relative tolerances. A rough pass tells how large the results are, and so what errors they allow.
 * Each evaluation checks that against its own results, and is repeated with a new plan if they turn out smaller.
 */
final class Session {
    /** A plan takes this share of the errors allowed, so that results may shrink a little before the next one. */
    private static final double SHARE = 0.8;

    /** By how much the sum of squares of the moments of any order may grow under one plan. */
    private static final double GROWTH = 1.25;

    private static final Request ROUGH = new Request(Algorithm.AUTO, Map.of(Parameter.ORDER, "4"), false);

    private final Team team;
    private final Engine engine;
    private final Tolerances tolerances;
    private final double coulomb;
    private final Size expected;
    private final Table positions = new Table();
    private final Table moments = new Table();
    private final Table results = new Table();
    private final Tally totals = new Tally();
    private Moments kind = Moments.CHARGES;
    private double[] squares = new double[3];
    private double[] plannedSquares = new double[3];
    private long count;
    private Budget budget = Budget.UNLIMITED;

    /** The sizes of results, in kcal/mol and kcal/mol/Å. */
    record Size(double energy, double rmsForce) {
        static final Size UNKNOWN = new Size(Double.NaN, Double.NaN);
    }

    Session(Team team, Request request, Tolerances tolerances, double coulomb, Size expected) {
        this.team = team;
        this.tolerances = tolerances;
        this.coulomb = coulomb;
        this.expected = expected;
        engine = new Engine(team, request);
    }

    void start(Box box, Sites sites, Output output) {
        load(sites);
        planAfresh(box, output != Output.ENERGY);
    }

    Plan plan() {
        return engine.plan();
    }

    void close() {
        team.close();
    }

    Result evaluate(Box box, Sites sites, Output output, Result result) {
        evaluate(box, sites, output);
        result.fill(output, results, totals, coulomb);
        return result;
    }

    double evaluate(Box box, Sites sites, Output output) {
        load(sites);
        boolean perSite = output != Output.ENERGY || budget.perSite();
        if (perSite != budget.perSite() || outgrown()) {
            planAfresh(box, perSite);
        } else {
            engine.place(box.cell, positions);
        }
        sum(engine, output);
        for (Budget allowed = allowed(output); !budget.within(allowed); allowed = allowed(output)) {
            prepare(box, budget.min(allowed.times(SHARE)));
            sum(engine, output);
        }
        return coulomb * totals.energy();
    }

    private void load(Sites sites) {
        kind = Moments.values()[(int) team.ranks().max(sites.order())];
        count = (long) team.ranks().sum(sites.count());
        sites.copyTo(positions, kind, moments);
        squares = kind.squareSums(moments);
        team.ranks().sum(squares);
    }

    private boolean outgrown() {
        boolean within = true;
        for (int order = 0; order < squares.length; order++) {
            within &= squares[order] <= GROWTH * plannedSquares[order];
        }
        return !within;
    }

    private void planAfresh(Box box, boolean perSite) {
        Output output = perSite ? Output.FORCES : Output.ENERGY;
        if (expected.equals(Size.UNKNOWN)) {
            Engine rough = new Engine(team, ROUGH);
            rough.prepare(box.cell, positions, kind, moments, Budget.UNLIMITED);
            sum(rough, output);
        }
        prepare(box, allowed(output).times(SHARE));
    }

    private void prepare(Box box, Budget next) {
        // A failure leaves no plan, and then no sums of squares either, so the next call starts afresh.
        plannedSquares = new double[] {-1, -1, -1};
        engine.prepare(box.cell, positions, kind, moments, next);
        budget = next;
        plannedSquares = squares;
    }

    private void sum(Summation summation, Output output) {
        summation.sum(kind, moments, output, results, totals);
        if (!Double.isFinite(totals.energy())) {
            throw new InputException("two sites, or a site and an image of another, are at the same place");
        }
    }

    /** The errors that the last pass allows, as far as it can tell. */
    private Budget allowed(Output output) {
        boolean known = !expected.equals(Size.UNKNOWN);
        double force = output != Output.FORCES
                ? Double.POSITIVE_INFINITY
                : known ? expected.rmsForce() : coulomb * rmsGradient();
        return tolerances.budget(count, known ? expected.energy() : coulomb * totals.energy(), force, coulomb);
    }

    private double rmsGradient() {
        double sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            sum += Dense.dot(results.rows(), results.column(axis), 0, results.column(axis), 0);
        }
        return Math.sqrt(team.ranks().sum(sum) / Math.max(1, count));
    }
}
