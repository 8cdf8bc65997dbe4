package org.ankh.engine;

import java.util.Arrays;
import java.util.BitSet;
import org.ankh.domain.ProbeLeaves;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.near.ProbeField;

/**
 * The near field at the probes of one leaf after another, for one thread of a {@link ProbeCalculation}. A probe's bound
 * does not grow with its own field, which is enormous beside a quadrupole. So a probe that is close to a site is summed
 * in double precision, and one that is very close gets that site's field from the difference of their own coordinates.
 */
final class ProbeNearField {
    /** In Å: closer than this to a site, single precision would spoil a probe. */
    private static final double CLOSE = 0.4;

    /** In Å: closer than this, so would the rounding of the offsets from the centres of the leaves. */
    private static final double VERY_CLOSE = 0.05;

    private final ProbeSurroundings surroundings;
    private final Cell cell;
    private final Lattice edges;
    private final Table probes;
    private final ProbeLeaves leaves;
    private final boolean single;
    private final ProbeField usual;
    private final ProbeField precise;
    private final Table origin = new Table(3, 1);
    private final Table oneResult = new Table();
    private final Table closeResults = new Table();
    private final BitSet close = new BitSet();
    private final double[] low = new double[3];
    private final double[] high = new double[3];

    /** The probes are in the caller's order, and {@code leaves} has sorted them. */
    ProbeNearField(
            ProbeSurroundings surroundings,
            FastSum sum,
            Cell cell,
            Table probes,
            ProbeLeaves leaves,
            boolean gradients) {
        this.surroundings = surroundings;
        this.cell = cell;
        this.probes = probes;
        this.leaves = leaves;
        edges = sum.edges();
        single = sum.plan().single() && !gradients;
        usual = new ProbeField(sum.plan().vector(), single, gradients);
        precise = new ProbeField(sum.plan().vector(), false, gradients);
    }

    /** Adds the near field to the sorted results of one leaf's probes. */
    void add(int leaf, Table results) {
        int from = leaves.starts()[leaf];
        int to = leaves.starts()[leaf + 1];
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = Double.POSITIVE_INFINITY;
            high[axis] = Double.NEGATIVE_INFINITY;
            for (int row = from; row < to; row++) {
                low[axis] = Math.min(low[axis], leaves.offsets().column(axis)[row]);
                high[axis] = Math.max(high[axis], leaves.offsets().column(axis)[row]);
            }
        }
        close.clear();
        usual.clear();
        surroundings.forNearLeaves(leaf, edges, (sites, shift) -> {
            sites.addTo(usual, shift);
            for (int site = 0; site < sites.count(); site++) {
                findClose(sites, site, shift, from, to, results);
            }
        });
        int[] rows = single ? close.stream().map(row -> from + row).toArray() : new int[0];
        closeResults.gather(results, results.columns(), rows);
        usual.sum(leaves.offsets(), from, to, results);
        if (rows.length > 0) {
            precise.clear();
            surroundings.forNearLeaves(leaf, edges, (sites, shift) -> sites.addTo(precise, shift));
            precise.sum(new Table().gather(leaves.offsets(), 3, rows), 0, rows.length, closeResults);
            for (int i = 0; i < rows.length; i++) {
                results.column(0)[rows[i]] = closeResults.column(0)[i];
            }
        }
    }

    /** Marks the probes that are close to one site, and corrects those that are very close. */
    private void findClose(ProbeSurroundings.PackedSites sites, int site, Vec shift, int from, int to, Table results) {
        double reach = single ? CLOSE : VERY_CLOSE;
        double x = sites.offset(site, 0) + shift.x;
        double y = sites.offset(site, 1) + shift.y;
        double z = sites.offset(site, 2) + shift.z;
        if (Math.max(beyond(x, 0), Math.max(beyond(y, 1), beyond(z, 2))) > reach) {
            return;
        }
        double[] xs = leaves.offsets().column(0);
        double[] ys = leaves.offsets().column(1);
        double[] zs = leaves.offsets().column(2);
        for (int row = from; row < to; row++) {
            double dx = x - xs[row];
            double dy = y - ys[row];
            double dz = z - zs[row];
            double squared = dx * dx + dy * dy + dz * dz;
            if (squared < reach * reach && squared > ProbeField.ON_SITE * ProbeField.ON_SITE / 4) {
                close.set(row - from);
                if (squared < VERY_CLOSE * VERY_CLOSE) {
                    correct(sites, site, new double[] {dx, dy, dz}, row, results);
                }
            }
        }
    }

    private double beyond(double coordinate, int axis) {
        return Math.max(low[axis] - coordinate, coordinate - high[axis]);
    }

    /**
     * Replaces a site's field at the rounded separation, which the sum over all sites adds, by that at the exact one.
     */
    private void correct(ProbeSurroundings.PackedSites sites, int site, double[] rounded, int row, Table results) {
        double[] exact = new double[3];
        Arrays.setAll(exact, axis -> sites.position(site, axis) - probes.column(axis)[leaves.probe(row)]);
        cell.moveToImage(exact, rounded);
        double[] fromExact = fieldAtOrigin(sites.at(site, exact), results.columns());
        double[] fromRounded = fieldAtOrigin(sites.at(site, rounded), results.columns());
        for (int c = 0; c < results.columns(); c++) {
            results.column(c)[row] += fromExact[c] - fromRounded[c];
        }
    }

    private double[] fieldAtOrigin(double[] site, int width) {
        precise.clear();
        precise.addSites(site, 0, 1, site.length - 3, new Vec());
        oneResult.reset(width, 1);
        precise.sum(origin, 0, 1, oneResult);
        return oneResult.interleave(0, width, 1, new double[0]);
    }
}
