package org.ankh.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.ankh.engine.Calculation;
import org.ankh.engine.Engine;
import org.ankh.engine.ErrorBounds;
import org.ankh.engine.PlanDemand;
import org.ankh.engine.SiteSet;
import org.ankh.forcefield.permanent.ClosestPair;
import org.ankh.kernel.Dense;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.near.ClosePairs;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Team;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * A call of a {@link Solver} on bare sites, in the form that the tolerance control drives. One object serves every call
 * of a solver.
 */
final class SiteCalculation implements Calculation {
    private final Team team;
    private final Tolerances tolerances;
    private final double coulomb;
    private final @Nullable Size expected;
    private final Table positions = new Table();
    private final Table moments = new Table();
    private final Table results = new Table();
    private final Tally totals = new Tally();
    private final double[] squaredForces = new double[1];
    private final Reduction reduction = new Reduction();
    private Moments kind = Moments.CHARGES;
    private Output output = Output.ENERGY;
    private PlanDemand demand = new PlanDemand(Cell.OPEN, 0, new double[3], false);

    /** The sizes of results, in kcal/mol and kcal/mol/Å. */
    record Size(double energy, double rmsForce) {}

    /** Without expected sizes, the tolerances refer to the results. */
    SiteCalculation(Team team, Tolerances tolerances, double coulomb, @Nullable Size expected) {
        this.team = team;
        this.tolerances = tolerances;
        this.coulomb = coulomb;
        this.expected = expected;
    }

    /** Starts a call. Collective. */
    SiteCalculation load(Box box, Sites sites, Output wanted) {
        output = wanted;
        kind = Moments.values()[(int) team.ranks().max(sites.order())];
        sites.copyTo(positions, kind, moments);
        double[] sums = Arrays.copyOf(kind.squareSums(moments), 6);
        sums[3] = sites.count();
        sums[4] = Arrays.stream(moments.column(0), 0, moments.rows()).sum();
        sums[5] = Dense.squaredNorm(positions);
        team.ranks().sum(sums);
        Checks.require(Double.isFinite(sums[5]), "a position is not a finite number within 1e9 Å of the origin");
        Checks.require(
                Double.isFinite(sums[0] + sums[1] + sums[2]), "a charge, dipole or quadrupole is not a finite number");
        box.cell.checkCharge(sums[4], sums[0]);
        demand = new PlanDemand(box.cell, (long) sums[3], Arrays.copyOf(sums, 3), wanted != Output.ENERGY);
        return this;
    }

    double energy() {
        return coulomb * totals.energy();
    }

    Result into(Result result, int plans) {
        result.fill(output, results, totals, coulomb, plans);
        return result;
    }

    @Override
    public PlanDemand demand() {
        return demand;
    }

    @Override
    public Optional<ErrorBounds> given() {
        return expected == null
                ? Optional.empty()
                : Optional.of(
                        allowed(expected.energy(), demand.forces() ? expected.rmsForce() : Double.POSITIVE_INFINITY));
    }

    @Override
    public SiteSet sites(int set) {
        return new SiteSet(demand.cell(), positions, kind, moments);
    }

    @Override
    public List<Engine> plan(EngineMaker maker, boolean rough) {
        return List.of(maker.make(0, sites(0), 0, ClosePairs.SKIP_NONE));
    }

    @Override
    public Optional<Engine> place(List<Engine> engines) {
        engines.get(0).place(demand.cell(), positions);
        return Optional.of(engines.get(0)).filter(engine -> !engine.holdsSites());
    }

    @Override
    public ErrorBounds run(List<Engine> engines, ErrorBounds bounds, boolean rough) {
        // Fields come from the same expansions as forces, whose size sets their accuracy.
        Output pass = rough && demand.forces() ? Output.FORCES : output;
        Engine engine = engines.get(0);
        engine.sumShare(kind, moments, pass, results, totals, Double.POSITIVE_INFINITY);
        squaredForces[0] = pass == Output.FORCES ? Dense.squaredNorm(results) : 0;
        reduction.sum(totals);
        reduction.sum(squaredForces);
        engine.enterCensus(reduction);
        reduction.complete(team.ranks());
        if (!Double.isFinite(totals.energy() + squaredForces[0])) {
            throw coincidence(engine);
        }
        return given().orElseGet(
                        () -> allowed(energy(), pass == Output.FORCES ? rmsForce() : Double.POSITIVE_INFINITY));
    }

    /** Names the two closest sites, by their rows and on several ranks by their ranks. */
    private InputException coincidence(Engine engine) {
        Table scores = new Table();
        engine.findCrowdedSites(scores);
        long first = (long) team.ranks().rank() << Integer.SIZE;
        long[] numbers = LongStream.range(first, first + positions.rows()).toArray();
        ClosestPair pair = ClosestPair.among(team.ranks(), demand.cell(), positions, numbers, scores.column(0));
        return new InputException(
                name(pair.first()) + " and " + name(pair.second()) + ", or images of them, are at the same place");
    }

    private String name(long number) {
        return "the site with index " + (int) number
                + (team.ranks().size() > 1 ? " on rank " + (number >> Integer.SIZE) : "");
    }

    private ErrorBounds allowed(double energy, double rmsForce) {
        return new ErrorBounds(tolerances.budget(demand.sites(), energy, rmsForce, coulomb));
    }

    private double rmsForce() {
        return coulomb * Math.sqrt(squaredForces[0] / Math.max(1, demand.sites()));
    }
}
