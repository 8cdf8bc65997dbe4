package org.ankh.interpolation;

import static org.ankh.kernel.Dense.BATCH;
import static org.ankh.kernel.Dense.BATCH_ROW;

import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/**
 * P2M: the charges Q[n] = Σ (q + μ·∇ + Θ:∇∇) S[n] at a leaf's nodes that stand in for its sites, built axis by axis. An
 * instance serves one thread.
 */
public final class ModifiedCharges {
    private final Dense dense;
    private final Lattice edges;
    private final Moments kind;
    private final Derivatives derivatives;
    private final SiteBatch batch;
    private final int order;
    private final int terms;
    private final int padded;

    /** Moments in the cell's own coordinates × Cartesian moments. */
    private final double[] toCell;

    /** H Dⁿ as [degree][n][node], with the nodes padded. */
    private final double[] coefficients;

    /** The polynomials along w, as [site][n][node]. */
    private final double[] alongW;

    /** The leaf's running sums, as [n][u node][v node][w node]. Keeping each n apart makes batching change no bit. */
    private final double[] sums;

    private final int planes;

    public ModifiedCharges(Chebyshev basis, Lattice edges, Moments kind, Dense dense) {
        this.dense = dense;
        this.edges = edges;
        this.kind = kind;
        order = basis.order();
        terms = kind.order() + 1;
        padded = Dense.padded(order);
        derivatives = new Derivatives(kind.order());
        int count = derivatives.count();
        batch = new SiteBatch(basis, dense, kind.order(), 2 * count + terms * order * (1 + order));
        planes = batch.free() + 2 * count + terms * order;
        toCell = Tensors.transposed(derivatives.chainRule(edges), count);
        for (int i = 0; i < toCell.length; i++) {
            toCell[i] *= Moments.multiplicity(i % count);
        }
        coefficients = new double[order * terms * padded];
        for (int i = 0; i < terms * order * order; i++) {
            int row = i / order;
            coefficients[(i % order * terms + row / order) * padded + row % order] = basis.coefficients()[i];
        }
        alongW = new double[BATCH * terms * padded];
        sums = new double[order * order * terms * padded];
    }

    /** Writes the modified charges of a range of leaves, each at its index times the nodes in a cell. */
    public void compute(LeafSites sites, int fromLeaf, int toLeaf, double[] charges) {
        int[] starts = sites.starts();
        int leaf = fromLeaf;
        for (int first = starts[fromLeaf]; first < starts[toLeaf]; first += BATCH) {
            int end = Math.min(first + BATCH, starts[toLeaf]);
            load(sites, first, end - first);
            for (int from = first; from < end; ) {
                int to = Math.min(end, starts[leaf + 1]);
                accumulate(from - first, to - from, from > starts[leaf]);
                if (to == starts[leaf + 1]) {
                    store(charges, leaf++ * order * order * order);
                }
                from = to;
            }
        }
    }

    /** Leaves in {@code planes}, for each derivative along w, every site's factors over the u and v nodes. */
    private void load(LeafSites sites, int first, int count) {
        batch.load(edges, sites.offsets(), first, count, 2);
        double[] rows = batch.rows;
        int width = terms * padded;
        dense.multiply(
                count,
                width,
                order,
                rows,
                batch.chebyshev(2) * BATCH_ROW,
                1,
                BATCH_ROW,
                coefficients,
                0,
                width,
                alongW,
                0,
                width,
                false);
        int cartesian = batch.free();
        int moments = cartesian + derivatives.count();
        int lines = moments + derivatives.count();
        boolean pair = kind == Moments.DIPOLE_PAIR;
        for (int m = pair ? Moments.DIPOLE : 0; m < derivatives.count(); m++) {
            double[] column = sites.moments().column(pair ? 3 * sites.set() + m - Moments.DIPOLE : m);
            System.arraycopy(column, first, rows, (cartesian + m) * BATCH_ROW, count);
        }
        batch.combine(derivatives.count(), derivatives.count(), toCell, cartesian, moments);
        for (int c = 0; c < terms; c++) {
            for (int a = 0; a + c < terms; a++) {
                dense.multiplyBatch(
                        1,
                        order,
                        terms - a - c,
                        rows,
                        moments + derivatives.index(a, 0, c),
                        0,
                        1,
                        batch.lagrange(1, 0),
                        1,
                        order,
                        lines + a * order);
            }
            dense.multiplyBatch(
                    order,
                    order,
                    terms - c,
                    rows,
                    batch.lagrange(0, 0),
                    1,
                    order,
                    lines,
                    1,
                    order,
                    planes + c * order * order);
        }
    }

    private void accumulate(int site, int count, boolean add) {
        int width = terms * padded;
        for (int c = 0; c < terms; c++) {
            int plane = (planes + c * order * order) * BATCH_ROW + site;
            dense.multiply(
                    order * order,
                    padded,
                    count,
                    batch.rows,
                    plane,
                    BATCH_ROW,
                    1,
                    alongW,
                    site * width + c * padded,
                    width,
                    sums,
                    c * order * order * padded,
                    padded,
                    add);
        }
    }

    private void store(double[] charges, int at) {
        int length = order * order * padded;
        for (int c = 1; c < terms; c++) {
            dense.addScaled(length, 1, sums, c * length, sums, 0);
        }
        for (int line = 0; line < order * order; line++) {
            System.arraycopy(sums, line * padded, charges, at + line * order, order);
        }
    }
}
