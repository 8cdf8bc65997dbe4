package org.ankh.engine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.comm.Team;
import org.ankh.ewald.EwaldSum;
import org.ankh.kernel.Dense;
import org.ankh.kernel.Vectors;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.near.ProbeField;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Planner;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.ankh.plan.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * The potential of all sites and images at free points, within a tolerance. It has a plan of its own, as the points may
 * lie where there are no sites. Each plan is measured against sharper orders, and each result is held against that.
 */
public final class ProbeSum {
    /**
     * The tolerance refers to the RMS result, taken between these sizes in kcal/mol/e, and per Å for a field. The upper
     * one keeps a probe beside a site from loosening the others.
     */
    private static final double LEAST_SIZE = 1;

    private static final double GREATEST_SIZE = 30;

    /** The share of a bound that a measured error may take. Later frames and other probes get the rest. */
    private static final double ACCEPTED = 0.7;

    private static final int MOST_ATTEMPTS = 12;
    private static final int FEWEST_IN_A_BATCH = 1000;

    private final Team team;
    private final Request request;
    private final double tolerance;
    private @Nullable ProbeGrid grid;
    private Demand planned = new Demand(Cell.OPEN, 0, new double[0], true);
    private double[] errors = new double[0];

    /** The RMS error of the field that the next plan is made for. */
    private double allowed;

    public ProbeSum(Team team, Request request, double tolerance) {
        this.team = team;
        this.request = request;
        this.tolerance = tolerance;
        allowed = ACCEPTED * tolerance * GREATEST_SIZE / Tolerances.COULOMB;
    }

    /** Overwrites the results with φ, and with {@code gradients} ∇φ too, at this rank's probes. Collective. */
    public void sum(SiteSet sites, Table probes, boolean gradients, Table results) {
        boolean reference = request.method() == Algorithm.EWALD;
        DistantProbes distant = new DistantProbes(team, sites, probes, reference ? 1e-13 : tolerance / 100);
        if (reference) {
            sumByEwald(sites, distant.near(), gradients ? 4 : 1, results);
        } else {
            sumOnGrid(sites, distant.near(), gradients, results);
        }
        distant.complete(results, !reference && !request.portable() && Vectors.available());
    }

    private void sumOnGrid(SiteSet sites, Table probes, boolean gradients, Table results) {
        double[] squares = sites.kind().squareSums(sites.moments());
        team.ranks().sum(squares);
        Demand demand = new Demand(sites.cell(), 0, squares, true);
        ProbeGrid current = grid;
        boolean summed = current != null && planned.covers(demand) && current.sum(sites, probes, gradients, results);
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            if (!summed) {
                plan(sites, probes, gradients, results);
                planned = demand;
            }
            double excess = excess(results) / ACCEPTED;
            if (!(excess > 1)) {
                return;
            }
            allowed /= 1.3 * excess;
            summed = false;
        }
        throw new ComputationException("the tolerance cannot be met at the probes");
    }

    /** Makes a plan, and sums and measures with it. */
    private void plan(SiteSet sites, Table probes, boolean gradients, Table results) {
        Table positions = new Table();
        Table moments = new Table();
        sites.with(probes, outermost(sites.cell(), probes), positions, moments);
        Survey survey = Survey.of(team.ranks(), request, sites.cell(), positions, sites.kind(), moments);
        survey = grid == null ? survey : survey.withRoom(grid.region());
        grid = null;
        // The planner counts in forces, which each site's moments make of a field.
        double[] squares = Arrays.copyOf(sites.kind().squareSums(moments), 4);
        squares[3] = moments.rows();
        team.ranks().sum(squares);
        double strength = Math.sqrt((squares[0] + 4 * squares[1] + 16 * squares[2]) / Math.max(1, squares[3]));
        double force = allowed * (strength > 0 ? (float) strength : 1);
        Planner planner = new Planner(request, survey, team.ranks().size());
        Plan plan = planner.choose(new Budget(Double.POSITIVE_INFINITY, force, Double.POSITIVE_INFINITY), 1)
                .plan();
        Heap.check(team.ranks(), plan.bytesPerRank());
        ProbeGrid built = new ProbeGrid(team, plan, survey.region(), sites.cell());
        if (!built.sum(sites, probes, gradients, results)) {
            throw new InputException("a probe is too far from the cell to be placed in it");
        }
        errors = planner.accuracyIsFixed() ? new double[2] : built.errors(sites.kind());
        grid = built;
    }

    /** The probes that lie furthest each way along the open vectors. */
    private static int[] outermost(Cell cell, Table probes) {
        int[] rows = new int[probes.rows() == 0 ? 0 : 2 * (3 - cell.periods())];
        for (int i = 0; i < rows.length; i++) {
            double best = Double.NEGATIVE_INFINITY;
            for (int row = 0; row < probes.rows(); row++) {
                double along = (i % 2 == 0 ? 1 : -1) * cell.lattice().fraction(2 - i / 2, probes, row);
                rows[i] = along > best ? row : rows[i];
                best = Math.max(best, along);
            }
        }
        return rows;
    }

    /** The largest ratio of a measured error to what these results allow. */
    private double excess(Table results) {
        double[] sums = {0, 0, results.rows()};
        for (int c = 0; c < results.columns(); c++) {
            sums[Math.min(c, 1)] += Dense.dot(results.rows(), results.column(c), 0, results.column(c), 0);
        }
        team.ranks().sum(sums);
        double excess = 0;
        for (int i = 0; i < Math.min(2, results.columns()) && sums[2] > 0; i++) {
            double rms = Tolerances.COULOMB * Math.sqrt(sums[i] / sums[2]);
            double size = Math.max(LEAST_SIZE, Math.min(GREATEST_SIZE, rms));
            excess = Math.max(excess, Tolerances.COULOMB * errors[i] / (tolerance * size));
        }
        return excess;
    }

    /** In batches, as the reference sum also pairs the probes with each other. */
    private void sumByEwald(SiteSet sites, Table probes, int width, Table results) {
        EwaldSum ewald = new EwaldSum(team).skipping(ProbeField.ON_SITE);
        int own = sites.positions().rows();
        int batch = Math.max(own, FEWEST_IN_A_BATCH);
        Table positions = new Table();
        Table moments = new Table();
        Table fields = new Table();
        results.resize(width, probes.rows());
        for (int first = 0; team.ranks().any(first < probes.rows()); first += batch) {
            int[] rows = IntStream.range(first, Math.min(probes.rows(), first + batch))
                    .toArray();
            sites.with(probes, rows, positions, moments);
            ewald.place(sites.cell(), positions);
            ewald.sum(sites.kind(), moments, Output.FIELDS, fields, new Tally());
            for (int c = 0; c < width && rows.length > 0; c++) {
                System.arraycopy(fields.column(c), own, results.column(c), first, rows.length);
            }
        }
    }
}
