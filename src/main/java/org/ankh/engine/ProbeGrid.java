package org.ankh.engine;

import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Team;
import org.ankh.domain.Placement;
import org.ankh.domain.ProbeLeaves;
import org.ankh.interpolation.LeafSites;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.near.ProbeField;
import org.ankh.plan.Plan;
import org.ankh.plan.Region;

/**
 * One plan at work for probes. The far field runs over the sites and one probe of each leaf that has any, so that the
 * tree holds those leaves. Its calls are collective.
 */
final class ProbeGrid {
    private static final int LEAVES_PER_ITEM = 16;

    private final Team team;
    private final Plan plan;
    private final Region region;
    private final FastSum sum;
    private final Table positions = new Table();
    private final Table moments = new Table();
    private final Table sorted = new Table();
    private int samples;

    ProbeGrid(Team team, Plan plan, Region region, Cell cell) {
        this.team = team;
        this.plan = plan;
        this.region = region;
        sum = new FastSum(team, plan, region, cell);
    }

    Region region() {
        return region;
    }

    /** Returns false, with no results, if the plan does not cover the cell, the sites or the probes. */
    boolean sum(SiteSet sites, Table probes, boolean gradients, Table results) {
        if (!region.resembles(sites.cell())) {
            return false;
        }
        Placement placement = region.place(plan.shape().grid(), sites.cell());
        ProbeLeaves leaves = new ProbeLeaves(placement, probes);
        if (team.ranks().any(!leaves.inside())) {
            return false;
        }
        samples = leaves.size();
        sites.with(probes, leaves.samples(), positions, moments);
        if (!sum.placeAsPlanned(sites.cell(), positions)) {
            return false;
        }
        FarPass far = sum.farPotential(sites.kind(), moments);
        ProbeSurroundings surroundings =
                new ProbeSurroundings(team.ranks(), sum.domain(), plan.shape(), leaves, far.locals(), far.cube());
        sorted.reset(gradients ? 4 : 1, probes.rows());
        far.evaluateAt(
                new LeafSites(leaves.starts(), leaves.offsets(), leaves.offsets(), 0), surroundings.locals(), sorted);
        // A probe may be so close to a site that its field would feel the rounding of single precision.
        List<ProbeField> fields = team.workers()
                .perThread(worker -> new ProbeField(plan.vector(), plan.single() && !gradients, gradients));
        team.workers().forRanges(leaves.size(), LEAVES_PER_ITEM, (worker, from, to) -> {
            for (int leaf = from; leaf < to; leaf++) {
                surroundings.addNear(leaf, placement.edges(), fields.get(worker), sorted);
            }
        });
        team.profile().lap(Phase.NEAR);
        leaves.unsort(sorted, results);
        return true;
    }

    /** The RMS errors of φ and of ∇φ in the last sum: at the probes, or at the sites if they are larger there. */
    double[] errors(Moments kind) {
        Table errors = new Table();
        sum.farErrors(kind, moments, errors);
        double[] sums = new double[6];
        for (int row = 0; row < errors.rows(); row++) {
            int at = row < errors.rows() - samples ? 0 : 3;
            for (int c = 0; c < 4; c++) {
                sums[at + Math.min(c, 1)] += errors.column(c)[row] * errors.column(c)[row];
            }
            sums[at + 2]++;
        }
        team.ranks().sum(sums);
        double[] rms = new double[2];
        Arrays.setAll(
                rms, i -> Math.sqrt(Math.max(sums[i] / Math.max(1, sums[2]), sums[3 + i] / Math.max(1, sums[5]))));
        return rms;
    }
}
