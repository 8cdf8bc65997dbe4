package org.ankh.engine;

import java.util.stream.IntStream;
import org.ankh.ewald.EwaldSum;
import org.ankh.kernel.Vectors;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.ankh.near.ProbeField;
import org.ankh.parallel.Team;
import org.ankh.plan.Request;
import org.ankh.solver.Method;

/**
 * The potential of all sites and images at free points, within a tolerance. It has plans of its own, as the points may
 * lie where there are no sites. The analyses of a force field call it.
 */
public final class ProbeSum {
    private static final int FEWEST_IN_A_BATCH = 1000;

    private final Team team;
    private final Request request;
    private final double tolerance;
    private final ToleranceControl control;
    private final ProbeCalculation calculation;

    public ProbeSum(Team team, Request request, double tolerance) {
        this.team = team;
        this.request = request;
        this.tolerance = tolerance;
        control = new ToleranceControl(team, request, ToleranceControl.Policy.PROBES);
        calculation = new ProbeCalculation(team, tolerance);
    }

    /** Overwrites the results with φ, and with {@code gradients} ∇φ too, at this rank's probes. Collective. */
    public void sum(SiteSet sites, Table probes, boolean gradients, Table results) {
        boolean reference = request.method() == Method.EWALD;
        DistantProbes distant = new DistantProbes(team, sites, probes, reference ? 1e-13 : tolerance / 100);
        if (reference) {
            sumByEwald(sites, distant.near(), gradients ? 4 : 1, results);
        } else {
            control.evaluate(calculation.load(sites, distant.near(), gradients, results));
        }
        distant.complete(results, !reference && !request.portable() && Vectors.available());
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
