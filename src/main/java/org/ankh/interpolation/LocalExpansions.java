package org.ankh.interpolation;

import static org.ankh.kernel.Dense.BATCH;
import static org.ankh.kernel.Dense.BATCH_ROW;

import java.util.Arrays;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** L2P: from the potential at a leaf's nodes to the fields or forces at its sites. An instance serves one thread. */
public final class LocalExpansions {
    private final Dense dense;
    private final Lattice edges;
    private final Moments kind;
    private final Output output;
    private final Derivatives derivatives;
    private final SiteBatch batch;
    private final double[] toCartesian;
    private final int order;
    private final int terms;
    private final int cartesian;

    /** Where the batch holds the derivative of moment m's potential term along an axis, as [axis][m]. */
    private final int[][] raised = new int[3][];

    /** For each site, N[a][b] = φ_a μ_b + 2 φ_ac Θ_cb: the energy's response to a deformation of its moments. */
    private final double[] response = new double[9 * BATCH];

    public LocalExpansions(Chebyshev basis, Lattice edges, Moments kind, Output output, Dense dense) {
        this.dense = dense;
        this.edges = edges;
        this.kind = kind;
        this.output = output;
        order = basis.order();
        derivatives = new Derivatives(output == Output.FORCES ? kind.order() + 1 : output.columns(kind) < 10 ? 1 : 2);
        terms = derivatives.degree() + 1;
        int scratch = (terms + order) * order + derivatives.count();
        batch = new SiteBatch(basis, dense, derivatives.degree(), scratch + derivatives.count());
        cartesian = batch.free() + scratch;
        toCartesian = derivatives.chainRule(edges);
        for (int axis = 0; axis < 3; axis++) {
            raised[axis] = new int[Moments.QUADRUPOLES.columns()];
            for (int m = 0; m < raised[axis].length; m++) {
                raised[axis][m] = (cartesian + Derivatives.raised(m, axis)) * BATCH_ROW;
            }
        }
    }

    /**
     * Adds the far field of a range of leaves to the results. For forces it also adds to the virial the part that comes
     * from the moments staying fixed while the cell, in whose coordinates they were interpolated, is strained.
     */
    public void evaluate(LeafSites sites, int fromLeaf, int toLeaf, double[] locals, Table results, Tally tally) {
        int[] starts = sites.starts();
        int leaf = fromLeaf;
        for (int first = starts[fromLeaf]; first < starts[toLeaf]; first += BATCH) {
            int count = Math.min(BATCH, starts[toLeaf] - first);
            while (starts[leaf + 1] <= first) {
                leaf++;
            }
            batch.load(edges, sites.offsets(), first, count, 3);
            differentiate(starts, leaf, first, first + count, locals);
            if (output == Output.FORCES) {
                addForces(sites.moments(), first, count, results, tally);
            } else {
                addFields(sites.set(), first, count, results);
            }
        }
    }

    /** Leaves the Cartesian derivatives of the potential at each site in the batch. */
    private void differentiate(int[] starts, int firstLeaf, int first, int end, double[] locals) {
        double[] rows = batch.rows;
        int plane = batch.free();
        int lines = plane + order * order;
        int local = lines + terms * order;
        for (int c = 0; c < terms; c++) {
            for (int leaf = firstLeaf; starts[leaf] < end; leaf++) {
                int site = Math.max(starts[leaf], first) - first;
                int columns = Dense.padded(Math.min(starts[leaf + 1], end) - first - site);
                dense.multiply(
                        order * order,
                        columns,
                        order,
                        locals,
                        leaf * order * order * order,
                        order,
                        1,
                        rows,
                        batch.lagrange(2, c) * BATCH_ROW + site,
                        BATCH_ROW,
                        rows,
                        plane * BATCH_ROW + site,
                        BATCH_ROW,
                        false);
            }
            dense.multiplyBatch(terms - c, order, order, rows, batch.lagrange(1, 0), order, 1, plane, order, 1, lines);
            for (int a = 0; a + c < terms; a++) {
                dense.multiplyBatch(
                        1,
                        terms - a - c,
                        order,
                        rows,
                        batch.lagrange(0, a),
                        0,
                        1,
                        lines,
                        order,
                        1,
                        local + derivatives.index(a, 0, c));
            }
        }
        batch.combine(derivatives.count(), derivatives.count(), toCartesian, local, cartesian);
    }

    private void addFields(int set, int first, int count, Table results) {
        boolean pair = derivatives.degree() == 1;
        for (int m = pair ? Moments.DIPOLE : 0; m < derivatives.count(); m++) {
            double[] column = results.column(pair ? 3 * set + m - Moments.DIPOLE : m);
            dense.addScaled(count, 1, batch.rows, (cartesian + m) * BATCH_ROW, column, first);
        }
    }

    private void addForces(Table moments, int first, int count, Table results, Tally tally) {
        for (int a = 0; a < 3; a++) {
            for (int m = 0; m < kind.columns(); m++) {
                double factor = Moments.multiplicity(m);
                dense.addProducts(
                        count, factor, batch.rows, raised[a][m], moments.column(m), first, results.column(a), first);
            }
        }
        if (kind == Moments.CHARGES) {
            return;
        }
        Arrays.fill(response, 0);
        for (int a = 0; a < 3; a++) {
            for (int b = 0; b < 3; b++) {
                int at = (3 * a + b) * BATCH;
                respond(moments, first, count, a, b);
                double sum = 0;
                for (int site = 0; site < count; site++) {
                    sum += response[at + site];
                }
                tally.addVirial(a, b, -sum);
                if (a != b) {
                    dense.addScaled(count, b == (a + 1) % 3 ? 1 : -1, response, at, results.column(6 - a - b), first);
                }
            }
        }
    }

    private void respond(Table moments, int first, int count, int a, int b) {
        int at = (3 * a + b) * BATCH;
        dense.addProducts(count, 1, batch.rows, raised[a][0], moments.column(Moments.DIPOLE + b), first, response, at);
        for (int c = 0; c < 3 && kind == Moments.QUADRUPOLES; c++) {
            double[] quadrupole = moments.column(Moments.QUADRUPOLE + Moments.symmetric(c, b));
            dense.addProducts(count, 2, batch.rows, raised[a][Moments.DIPOLE + c], quadrupole, first, response, at);
        }
    }
}
