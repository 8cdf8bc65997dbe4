package org.ankh.engine;

import java.util.HashMap;
import java.util.Map;
import org.ankh.domain.Domain;
import org.ankh.domain.Halo;
import org.ankh.domain.Leaves;
import org.ankh.domain.Placement;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.near.ClosePairs;
import org.ankh.near.NearField;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.LeafModel;
import org.ankh.plan.Orders;
import org.ankh.plan.Plan;
import org.ankh.plan.Region;

/**
 * One plan at work for an {@link Engine}: the near field plus the far field over a domain. The first pass after each
 * placement also takes a {@link Census}. All calls that compute are collective.
 */
final class FastSum {
    /** By this factor an open grid may be stretched over sites that spread, before a new plan is needed. */
    private static final double MOST_STRETCH = 1.25;

    /** Each stretch costs a measurement, so the grid grows by this factor at least. */
    private static final double LEAST_STRETCH = 1.05;
    /** A total's error can be small by luck, and then that of sharper orders is not negligible beside it. */
    private static final double SUM_MARGIN = 1.25;

    /** The share of the far field's energy that single precision may lose at both orders alike. */
    private static final double SINGLE_BIAS = 6e-7;

    private final Team team;
    private final Plan plan;
    private Region region;
    private final Domain domain;
    private final NearField near;
    private final Table sorted = new Table();
    private Placement placement;
    private boolean virial = true;
    /** The far field at the plan's own orders, and at the lower ones that small dipoles have needed. */
    private final Map<Integer, FarPass> farByOrder = new HashMap<>();

    private final LeafModel leafModel;
    private final CensusTaker census;
    private double skipRadius = ClosePairs.SKIP_NONE;
    private double stretch = 1;
    private boolean censusIsDue;
    private boolean farEnergyIsDue;

    FastSum(Team team, Plan plan, LeafModel leafModel, Region region, Cell cell) {
        this.leafModel = leafModel;
        census = new CensusTaker(team.workers(), leafModel);
        this.team = team;
        this.plan = plan;
        this.region = region;
        domain = new Domain(team, plan.shape(), plan.balancer());
        near = new NearField(team.workers(), plan.vector(), plan.single(), plan.law());
        placement = region.place(plan.shape().grid(), cell);
    }

    /** Returns false if the plan does not cover this cell or these positions. */
    boolean place(Cell cell, Table positions) {
        return placeAsPlanned(cell, positions)
                || (region.resembles(cell) && !domain.crowded() && follow(cell, positions));
    }

    /** The same, without moving an open grid. */
    boolean placeAsPlanned(Cell cell, Table positions) {
        if (!region.resembles(cell)) {
            return false;
        }
        placement = region.place(plan.shape().grid(), cell);
        farByOrder.values().removeIf(far -> !far.adapt(placement.edges()));
        censusIsDue = true;
        farEnergyIsDue = true;
        return domain.place(placement, positions);
    }

    /** Moves an open grid after sites that have left it, and stretches the grid if they have spread a little. */
    private boolean follow(Cell cell, Table positions) {
        if (region.periodic()) {
            return false;
        }
        Region needed = Region.around(team.ranks(), region.periods() > 0 ? cell : Cell.OPEN, positions, false);
        region = region.movedTo(needed);
        if (placeAsPlanned(cell, positions)) {
            return true;
        }
        double factor = Math.max(LEAST_STRETCH, region.shortfall(needed));
        if (domain.crowded() || stretch * factor > MOST_STRETCH) {
            return false;
        }
        stretch *= factor;
        region = region.stretched(factor);
        return placeAsPlanned(cell, positions);
    }

    /** By what factor the grid has been stretched since it was planned. */
    double stretch() {
        return stretch;
    }

    Plan plan() {
        return plan;
    }

    LeafModel leafModel() {
        return leafModel;
    }

    Lattice edges() {
        return placement.edges();
    }

    Region region() {
        return region;
    }

    void wantVirial(boolean wanted) {
        virial = wanted;
    }

    /** As {@link Engine#skipWithin}. */
    void skipWithin(double radius) {
        skipRadius = radius;
        censusIsDue = true;
        farEnergyIsDue = true;
    }

    /** The rank that owns a point; outside the grid, any. */
    int owner(double x, double y, double z) {
        return domain.subdomain().partition().owner(placement.key(x, y, z));
    }

    /** The totals are this rank's share. Each message is posted a phase before it is needed. */
    void sum(Moments kind, Table moments, Output output, Table results, Tally totals) {
        sum(new Exchange.Pass(kind, output, Double.POSITIVE_INFINITY), moments, results, totals);
    }

    /** The same for any pass, also one over small dipoles. */
    void sum(Exchange.Pass wanted, Table moments, Table results, Tally totals) {
        Moments kind = wanted.kind();
        Output output = wanted.output();
        FarPass pass = far(plan.ordersFor(wanted.rmsDipole(), output == Output.FORCES));
        Halo halo = domain.subdomain().halo();
        team.ranks().note(wanted);
        totals.clear();
        domain.load(moments, kind.columns());
        domain.postHalo();
        team.profile().lap(Phase.EXCHANGE);
        pass.begin(kind, output, virial);
        domain.collectHalo();
        team.profile().lap(Phase.EXCHANGE);
        countIfDue(kind);
        sumNear(kind, output, totals);
        double nearEnergy = totals.energy();
        if (output != Output.ENERGY) {
            halo.postResults(sorted);
            team.profile().lap(Phase.EXCHANGE);
        }
        pass.finish(kind, output, sorted, totals);
        noteFarField(pass, totals.energy() - nearEnergy);
        if (kind.dipoleSets() > 0) {
            totals.clear();
        }
        if (output == Output.ENERGY) {
            results.resize(0, moments.rows());
        } else {
            halo.collectResults(sorted);
            team.profile().lap(Phase.EXCHANGE);
            domain.unload(sorted, results);
        }
        totals.addEnergy(plan.law().selfEnergy(kind, moments));
        team.profile().lap(Phase.EXCHANGE);
    }

    private void sumNear(Moments kind, Output output, Tally totals) {
        Leaves leaves = domain.subdomain().leaves();
        int own = leaves.starts()[leaves.own()];
        sorted.reset(output.columns(kind), domain.offsets().rows());
        long pairs =
                near.sum(leaves, placement.edges(), domain.offsets(), kind, domain.moments(), output, sorted, totals);
        team.profile().count(Work.NEAR_PAIRS, pairs);
        team.profile().count(Work.LEAVES, leaves.own());
        team.profile().count(Work.ATOMS, own);
        team.profile().count(Work.HALO_ATOMS, domain.offsets().rows() - own);
        team.profile().lap(Phase.NEAR);
    }

    /** Takes the census of the loaded sites and their halo, unless this placement has had one. */
    private void countIfDue(Moments kind) {
        if (censusIsDue) {
            censusIsDue = false;
            Leaves leaves = domain.subdomain().leaves();
            census.count(domain, edges(), kind);
            census.add(near.closePairs().find(leaves, edges(), domain.offsets(), kind, domain.moments(), skipRadius));
            team.profile().lap(Phase.BINNING);
        }
    }

    private void noteFarField(FarPass pass, double energy) {
        if (farEnergyIsDue) {
            farEnergyIsDue = false;
            census.setFarEnergy(energy);
            census.addLumps(pass.coarseStrength());
        }
    }

    /** The census of the placed sites with some moments, without a pass. It lacks the far field's energy. */
    Census takeCensus(Moments kind, Table moments) {
        domain.load(moments, kind.columns());
        domain.postHalo();
        domain.collectHalo();
        countIfDue(kind);
        return census(team.ranks());
    }

    void enterCensus(Reduction reduction) {
        census.enter(reduction);
    }

    /** The census that was entered and reduced last. Not collective. */
    Census census() {
        return census.result(edges(), plan.single());
    }

    /** The census of the last placement, in a reduction of its own. */
    Census census(Ranks ranks) {
        Reduction reduction = new Reduction();
        enterCensus(reduction);
        reduction.complete(ranks);
        return census();
    }

    /** The errors of the far field for the placed sites, the virial's included, against sharper orders. */
    Budget differenceFromSharper(boolean single, Moments kind, Table moments, Output output) {
        domain.load(moments, kind.columns());
        FarPass sharper = new FarPass(team, domain, plan, plan.orders().sharper(), single, placement.edges(), false);
        PassResults exact = sumFar(sharper, kind, output, new Table());
        Budget found = sumFar(far(), kind, output, sorted).errors(exact, team.ranks());
        double bias = plan.singleFar() ? SINGLE_BIAS * Math.abs(exact.totals().energy()) : 0;
        return new Budget(SUM_MARGIN * found.energy() + bias, found.force(), SUM_MARGIN * found.virial());
    }

    /** Writes the far field's errors in {@link Output#FIELDS} at each site, as its difference from sharper orders. */
    void farErrors(Moments kind, Table moments, Table errors) {
        Table exact = new Table();
        domain.load(moments, kind.columns());
        Orders sharper = plan.orders().sharper();
        sumFar(new FarPass(team, domain, plan, sharper, false, placement.edges(), false), kind, Output.FIELDS, exact);
        sumFar(far(), kind, Output.FIELDS, sorted);
        for (int c = 0; c < sorted.columns(); c++) {
            for (int row = 0; row < sorted.rows(); row++) {
                sorted.column(c)[row] -= exact.column(c)[row];
            }
        }
        domain.unload(sorted, errors);
    }

    /** Runs the far field as far as the potential at the nodes of the leaves. */
    FarPass farPotential(Moments kind, Table moments) {
        domain.load(moments, kind.columns());
        census.count(domain, edges(), kind);
        Tally tally = new Tally();
        far().begin(kind, Output.FIELDS, false);
        far().finishAtNodes(tally);
        noteFarField(far(), tally.energy());
        return far();
    }

    Domain domain() {
        return domain;
    }

    private PassResults sumFar(FarPass pass, Moments kind, Output output, Table results) {
        Tally tally = new Tally();
        results.reset(output.columns(kind), domain.moments().rows());
        pass.begin(kind, output, true);
        pass.finish(kind, output, results, tally);
        noteFarField(pass, tally.energy());
        team.ranks().sum(tally);
        return new PassResults(results, tally);
    }

    private FarPass far() {
        return far(plan.orders());
    }

    private FarPass far(Orders orders) {
        return farByOrder.computeIfAbsent(
                orders.chebyshev(), absent -> new FarPass(team, domain, plan, orders, plan.singleFar(), edges(), true));
    }
}
