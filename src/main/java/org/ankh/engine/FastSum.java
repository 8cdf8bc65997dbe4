package org.ankh.engine;

import org.ankh.comm.Team;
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
import org.ankh.near.NearField;
import org.ankh.plan.Budget;
import org.ankh.plan.Orders;
import org.ankh.plan.Plan;
import org.ankh.plan.Region;
import org.jspecify.annotations.Nullable;

/** One plan at work: near field plus far field over a domain. Its calls are collective. */
final class FastSum {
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
    private @Nullable FarPass far;

    FastSum(Team team, Plan plan, Region region, Cell cell) {
        this.team = team;
        this.plan = plan;
        this.region = region;
        domain = new Domain(team, plan.shape(), plan.balancer());
        near = new NearField(
                team.workers(),
                plan.vector() && !plan.law().truncated(),
                plan.single(),
                plan.law().xi());
        placement = region.place(plan.shape().grid(), cell);
    }

    /** Returns false if the plan does not cover this cell or these positions. */
    boolean place(Cell cell, Table positions) {
        return placeAsPlanned(cell, positions) || (region.resembles(cell) && follow(cell, positions));
    }

    /** The same, without moving an open grid. */
    boolean placeAsPlanned(Cell cell, Table positions) {
        if (!region.resembles(cell)) {
            return false;
        }
        placement = region.place(plan.shape().grid(), cell);
        if (far != null && !far.adapt(placement.edges())) {
            far = null;
        }
        return domain.place(placement, positions);
    }

    /** Moves an open grid after sites that have left it. */
    private boolean follow(Cell cell, Table positions) {
        if (region.periodic()) {
            return false;
        }
        region = region.movedTo(Region.around(team.ranks(), region.periods() > 0 ? cell : Cell.OPEN, positions, false));
        placement = region.place(plan.shape().grid(), cell);
        return domain.place(placement, positions);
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

    NearField near() {
        return near;
    }

    /** The rank that owns a point; outside the grid, any. */
    int owner(double x, double y, double z) {
        return domain.subdomain().partition().owner(placement.key(x, y, z));
    }

    /** The totals are this rank's share. Each message is posted a phase before it is needed. */
    void sum(Moments kind, Table moments, Output output, Table results, Tally totals) {
        FarPass pass = far();
        Halo halo = domain.subdomain().halo();
        totals.clear();
        domain.load(moments, kind.columns());
        domain.postHalo();
        team.profile().lap(Phase.EXCHANGE);
        pass.begin(kind, output, virial);
        domain.collectHalo();
        team.profile().lap(Phase.EXCHANGE);
        sumNear(kind, output, totals);
        if (output != Output.ENERGY) {
            halo.postResults(sorted);
            team.profile().lap(Phase.EXCHANGE);
        }
        pass.finish(kind, output, sorted, totals);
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
        if (plan.law().truncated()) {
            totals.addEnergy(plan.law().selfEnergy(kind.squareSums(moments)));
        }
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

    /** The errors of the far field for the placed sites, as its difference from one with other orders. */
    Budget differenceFrom(Orders reference, boolean single, Moments kind, Table moments, Output output) {
        domain.load(moments, kind.columns());
        Sums exact = sumFar(
                new FarPass(team, domain, plan, reference, single, placement.edges(), false),
                kind,
                output,
                new Table());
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
        far().begin(kind, Output.FIELDS, false);
        far().finishAtNodes(new Tally());
        return far();
    }

    Domain domain() {
        return domain;
    }

    /** Bounds on what single precision loses on unusually close pairs of the sites last passed. */
    Budget closePairRounding(Moments kind) {
        return ClosePairs.rounding(team.ranks(), domain, placement.edges(), kind);
    }

    private Sums sumFar(FarPass pass, Moments kind, Output output, Table results) {
        Tally tally = new Tally();
        results.reset(output.columns(kind), domain.moments().rows());
        pass.begin(kind, output, virial);
        pass.finish(kind, output, results, tally);
        team.ranks().sum(tally);
        return new Sums(results, tally);
    }

    private FarPass far() {
        if (far == null) {
            far = new FarPass(team, domain, plan, plan.orders(), plan.singleFar(), placement.edges(), true);
        }
        return far;
    }
}
