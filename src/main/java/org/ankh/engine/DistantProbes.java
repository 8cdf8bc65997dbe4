package org.ankh.engine;

import java.util.Arrays;
import java.util.List;
import org.ankh.kernel.PairKernel;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.near.ProbeField;
import org.ankh.parallel.Message;
import org.ankh.parallel.Team;
import org.ankh.plan.Region;

/**
 * Keeps probes that lie far from an open system or a slab out of the grid of a {@link ProbeSum}, which they would
 * stretch. Distant probes of an open system are summed directly. Distant probes of a slab are moved inwards, to where
 * the slab's potential has already become constant.
 */
final class DistantProbes {
    /** In Å: a probe is distant beyond this plus half the length of an open system. */
    private static final double NEAR = 12;

    private static final int SITES_PER_TILE = 2048;

    private final Team team;
    private final SiteSet sites;
    private final Table probes;
    private final Table near;

    /** The rows of the probes that are not in {@link #near}, ascending. */
    private final int[] distant;

    /** A slab's probes are moved to where its waves have decayed to the share {@code negligible}. Collective. */
    DistantProbes(Team team, SiteSet sites, Table probes, double negligible) {
        this.team = team;
        this.sites = sites;
        this.probes = probes;
        Cell cell = sites.cell();
        if (cell.periods() == 3) {
            near = probes;
            distant = new int[0];
            return;
        }
        Region region = Region.around(team.ranks(), cell, sites.positions(), false);
        Lattice box = region.lattice();
        double reach = cell.isSlab()
                ? -Math.log(negligible) * Math.max(box.height(0), box.height(1)) / (2 * Math.PI)
                : NEAR + box.longest() / 2;
        near = new Table(3, probes.rows());
        int[] rows = new int[probes.rows()];
        int count = 0;
        Vec point = new Vec();
        for (int row = 0; row < probes.rows(); row++) {
            point.read(probes, 0, row);
            if (moveIn(point, cell.lattice(), region, reach) && !cell.isSlab()) {
                rows[count++] = row;
            } else {
                point.write(near, 0, row - count);
            }
        }
        near.resize(3, probes.rows() - count);
        distant = Arrays.copyOf(rows, count);
    }

    /** Moves a point to within a reach of a region, and returns whether the point had to be moved. */
    private static boolean moveIn(Vec point, Lattice unit, Region region, double reach) {
        boolean moved = false;
        for (int index = region.periods(); index < 3; index++) {
            double along = unit.fraction(index, point.x, point.y, point.z) - region.centre()[index];
            double beyond = Math.abs(along) - region.lattice().length(index) / 2 - reach;
            if (beyond > 0) {
                double step = Math.copySign(beyond, along);
                point.set(
                        point.x - step * unit.vector(index, 0),
                        point.y - step * unit.vector(index, 1),
                        point.z - step * unit.vector(index, 2));
                moved = true;
            }
        }
        return moved;
    }

    /** The probes that are to be summed on a grid. */
    Table near() {
        return near;
    }

    /** Turns the results for {@link #near} into those for all probes. Collective. */
    void complete(Table results, boolean vector) {
        if (sites.cell().periodic() || !team.ranks().any(distant.length > 0)) {
            return;
        }
        int width = results.columns();
        double[] direct = sumDirectly(width, vector);
        results.resize(width, probes.rows());
        for (int row = probes.rows() - 1, before = distant.length; before > 0; row--) {
            boolean isDistant = distant[before - 1] == row;
            before -= isDistant ? 1 : 0;
            for (int c = 0; c < width; c++) {
                results.column(c)[row] = isDistant ? direct[before * width + c] : results.column(c)[row - before];
            }
        }
    }

    /** Every rank sums its own sites at all ranks' distant probes. Returns this rank's rows of the totals. */
    private double[] sumDirectly(int width, boolean vector) {
        Message gathered = new Message();
        for (int row : distant) {
            gathered.putRow(probes, row);
        }
        double[] counts = new double[team.ranks().size()];
        counts[team.ranks().rank()] = distant.length;
        team.ranks().sum(counts);
        team.ranks().allGather(gathered);
        Table points = new Table(3, gathered.size() / 3);
        points.spread(Arrays.copyOf(gathered.values(), gathered.size()), 0, 3);
        Table sums = new Table(width, points.rows());
        int moments = sites.kind().columns();
        double[] packed = new double[(3 + moments) * sites.positions().rows()];
        Arrays.setAll(packed, i -> {
            int c = i % (3 + moments);
            return (c < 3 ? sites.positions().column(c) : sites.moments().column(c - 3))[i / (3 + moments)];
        });
        List<ProbeField> fields = team.workers().perThread(worker -> new ProbeField(vector, false, width > 1));
        team.workers().forRanges(points.rows(), PairKernel.RUN, (worker, from, to) -> {
            for (int first = 0; first < sites.positions().rows(); first += SITES_PER_TILE) {
                int count = Math.min(SITES_PER_TILE, sites.positions().rows() - first);
                fields.get(worker).clear();
                fields.get(worker).addSites(packed, first * (3 + moments), count, moments, new Vec());
                fields.get(worker).sum(points, from, to, sums);
            }
        });
        double[] all = sums.interleave(0, width, 1, new double[0]);
        team.ranks().sum(all);
        int first = (int) Arrays.stream(counts, 0, team.ranks().rank()).sum();
        return Arrays.copyOfRange(all, first * width, (first + distant.length) * width);
    }
}
