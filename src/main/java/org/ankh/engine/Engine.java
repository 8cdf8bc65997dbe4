package org.ankh.engine;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.ankh.engine.Objection.Kind;
import org.ankh.ewald.EwaldSum;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Summation;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.near.ClosePairs;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Planner;
import org.ankh.plan.Region;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.ankh.solver.Method;
import org.jspecify.annotations.Nullable;

/**
 * Sums one set of moments by any method, on one plan. An engine never replaces its plan by itself: after each
 * evaluation {@link ToleranceControl} asks whether the plan still holds, and makes a new engine if it does not.
 */
public final class Engine implements Summation {
    private final Team team;
    private final Request request;
    private final boolean checked;
    private final EwaldSum ewald;
    private final double[] skippedByEwald = new double[1];
    private @Nullable Plan plan;

    /** The plan at work and its check; both are absent for the Ewald sum. */
    private @Nullable FastSum fast;

    private @Nullable PlanCheck check;
    private @Nullable Region room;
    private Cell cell = Cell.OPEN;
    private Table positions = new Table();
    private boolean holdsSites;
    private boolean orderIsFixed;
    private boolean doublePrecision;
    private boolean virial = true;
    private double skipRadius = ClosePairs.SKIP_NONE;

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
     * Has two sites that are no further apart than a radius add nothing to each other; their other images still
     * interact. At first no pair is left out, and two sites at one place give no finite result. Collective.
     *
     * @param radius in Å, up to {@link ClosePairs#ACROSS_FACES}
     */
    public void skipWithin(double radius) {
        if (radius != skipRadius) {
            skipRadius = radius;
            ewald.skipping(radius);
            if (fast != null) {
                fast.skipWithin(radius);
            } else if (holdsSites) {
                ewald.place(cell, positions);
            }
        }
    }

    /** Rules out single precision in the near field for {@link #prepare}, unless the user has asked for it. */
    void requireDouble() {
        doublePrecision = true;
    }

    /** The space that the grid covers, unless the Ewald sum runs. */
    @Nullable
    Region region() {
        return fast == null ? null : fast.region();
    }

    /**
     * Has {@link #prepare} leave as much room along the open vectors as an earlier grid had. Shapes that alternate, as
     * those of a tumbling rod do, then all come to fit one grid.
     */
    void keepRoom(@Nullable Region earlier) {
        room = earlier;
    }

    /** Plans for these sites, builds the operators, and leaves the sites placed. Collective, and may be repeated. */
    public void prepare(Cell newCell, Table newPositions, Moments kind, Table moments, Budget budget) {
        cell = newCell;
        positions = newPositions;
        holdsSites = false;
        fast = null;
        check = null;
        SiteSet sites = new SiteSet(cell, positions, kind, moments);
        Survey survey = sites.survey(team.ranks(), request);
        Planner planner = new Planner(request, survey, team.ranks().size());
        orderIsFixed = planner.accuracyIsFixed();
        if (request.method() == Method.EWALD) {
            plan = planner.choose(budget, 1).plan();
            HeapCheck.check(team.ranks(), plan.bytesPerRank());
            ewald.place(cell, positions);
        } else {
            check = new PlanSearch(team, request, sites, budget, skipRadius)
                    .find(room == null ? survey : survey.withRoom(room), doublePrecision, checked);
            fast = check.sum();
            plan = fast.plan();
            fast.wantVirial(virial);
        }
        holdsSites = true;
    }

    /** As {@link PlanCheck#limitCrowding}, for an engine that was checked. */
    void limitCrowding() {
        if (check != null && checked) {
            check.limitCrowding();
        }
    }

    FastSum fast() {
        return Objects.requireNonNull(fast);
    }

    /** Enters what the last placement's first pass has counted, for the {@link #review}. */
    public void enterCensus(Reduction reduction) {
        if (fast != null) {
            fast.enterCensus(reduction);
        } else {
            skippedByEwald[0] = ewald.skippedPairs();
            reduction.sum(skippedByEwald);
        }
    }

    /** The pairs of all ranks that were {@linkplain #skipWithin left out}, once the census has been reduced. */
    public double skippedPairs() {
        return fast == null ? skippedByEwald[0] : fast.census().skipped();
    }

    /** Whether the near field is in double precision. */
    public boolean isInDouble() {
        return !plan().single();
    }

    /**
     * Writes a column that is largest at the sites with the nearest neighbour, and not finite where two coincide. It is
     * the size of the potential's curvature, for equal charges on all placed sites. Collective.
     */
    public void findCrowdedSites(Table scores) {
        Table charges = new Table(1, positions.rows());
        Arrays.fill(charges.column(0), 1);
        double radius = skipRadius;
        skipWithin(ClosePairs.SKIP_NONE);
        // The paper's truncated sum has no fields.
        Summation plain = new EwaldSum(team);
        if (!plan().law().hasFastKernels()) {
            plain.place(cell, positions);
        }
        Table fields = new Table();
        (plan().law().hasFastKernels() ? this : plain)
                .sum(Moments.CHARGES, charges, Output.FIELDS, fields, new Tally());
        skipWithin(radius);
        scores.reset(1, positions.rows());
        for (int c = Moments.QUADRUPOLE; c < fields.columns(); c++) {
            for (int row = 0; row < positions.rows(); row++) {
                scores.column(0)[row] += Math.abs(fields.column(c)[row]);
            }
        }
    }

    /** As {@link Census#fieldRounding}, once the census has been reduced. */
    public double fieldRounding() {
        return fast == null ? 0 : fast.census().fieldRounding();
    }

    /** As {@link PlanCheck#review}, once the census has been reduced. Collective. */
    Optional<Objection> review(Budget allowed, Budget wanted, double tooSlow, Supplier<SiteSet> sites) {
        return check == null ? Optional.empty() : check.review(allowed, wanted, tooSlow, sites);
    }

    /** Objects to single precision, after an evaluation that may have failed before its reduction. Collective. */
    Optional<Objection> reviewRounding(Budget allowed) {
        return check == null ? Optional.empty() : check.checkRounding(fast().census(team.ranks()), allowed);
    }

    /** As {@link PlanCheck#measurements}. */
    public int measurements() {
        return check == null ? 0 : check.measurements();
    }

    /**
     * Writes the far field's errors in {@link Output#FIELDS} for some moments on the placed sites. They are zero for
     * the Ewald sum, and where the user has taken charge of the accuracy. Collective.
     */
    public void measure(Moments kind, Table moments, Table errors) {
        if (fast == null || orderIsFixed) {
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

    /** No pass may follow unless the plan {@link #holdsSites}. The positions must stay unchanged until the passes. */
    @Override
    public void place(Cell newCell, Table newPositions) {
        boolean sameBoundary = newCell.periods() == cell.periods();
        cell = sameBoundary ? newCell : cell;
        positions = newPositions;
        if (fast == null) {
            ewald.place(newCell, positions);
        }
        holdsSites = fast == null || (sameBoundary && fast.place(cell, positions));
    }

    /** Whether the grid suits the cell and the sites that were placed last. It is the same on every rank. */
    public boolean holdsSites() {
        return holdsSites;
    }

    /** Why the grid does not hold the sites that were offered to it. */
    Objection misfit() {
        return fast().domain().crowded()
                ? new Objection(Kind.CROWDING, "the atoms have crowded into a few leaves of the grid")
                : new Objection(Kind.GRID, "the atoms or the cell have outgrown the grid");
    }

    /** Whether sites in this cell would be sorted into the leaves of the present plan. Not collective. */
    public boolean sortsFor(Cell other) {
        return fast != null
                && holdsSites
                && other.periods() == cell.periods()
                && fast.region().resembles(other);
    }

    @Override
    public void sum(Moments kind, Table moments, Output output, Table results, Tally totals) {
        sumShare(kind, moments, output, results, totals, Double.POSITIVE_INFINITY);
        if (kind.dipoleSets() == 0) {
            team.ranks().sum(totals);
            team.profile().lap(Phase.EXCHANGE);
        }
    }

    /**
     * As {@link #sum}, but gives this rank's share of the totals, for the caller to sum along with its own.
     *
     * @param rmsDipole as for {@link Plan#ordersFor}
     */
    public void sumShare(Moments kind, Table moments, Output output, Table results, Tally share, double rmsDipole) {
        if (!holdsSites) {
            throw new IllegalStateException("the plan does not hold these sites");
        }
        if (fast != null) {
            fast.sum(new Exchange.Pass(kind, output, rmsDipole), moments, results, share);
            return;
        }
        ewald.sum(kind, moments, output, results, share);
        if (team.ranks().rank() > 0) {
            share.clear();
        }
    }
}
