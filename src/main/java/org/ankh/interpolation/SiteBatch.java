package org.ankh.interpolation;

import static org.ankh.kernel.Dense.BATCH;
import static org.ankh.kernel.Dense.BATCH_ROW;

import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/** Rows of values for a batch of sites, one column each, starting with the polynomials at the sites. */
final class SiteBatch {
    final double[] rows;
    private final Chebyshev basis;
    private final Dense dense;
    private final int order;
    private final int derivatives;

    /** Room for the polynomials with their derivatives up to {@code degree}, and for {@code extra} rows more. */
    SiteBatch(Chebyshev basis, Dense dense, int degree, int extra) {
        this.basis = basis;
        this.dense = dense;
        order = basis.order();
        derivatives = degree + 1;
        rows = new double[(free() + extra) * BATCH_ROW];
    }

    /** The first row of the Chebyshev polynomials along an axis. */
    int chebyshev(int axis) {
        return axis * order;
    }

    /** The first row of a derivative of the Lagrange polynomials along an axis. */
    int lagrange(int axis, int derivative) {
        return (3 + axis * derivatives + derivative) * order;
    }

    /** The first of the extra rows. */
    int free() {
        return lagrange(3, 0);
    }

    /** Evaluates the Chebyshev polynomials, and the Lagrange polynomials of the first {@code axes} axes. */
    void load(Lattice edges, Table offsets, int first, int count, int axes) {
        double[] x = offsets.column(0);
        double[] y = offsets.column(1);
        double[] z = offsets.column(2);
        for (int axis = 0; axis < 3; axis++) {
            int at = chebyshev(axis) * BATCH_ROW;
            for (int site = 0; site < count; site++) {
                rows[at + site] = 1;
                rows[at + BATCH_ROW + site] =
                        2 * edges.fraction(axis, x[first + site], y[first + site], z[first + site]);
            }
            for (int m = 2; m < order; m++) {
                recur(at + BATCH_ROW, at + m * BATCH_ROW);
            }
            if (axis < axes) {
                combine(derivatives * order, order, basis.coefficients(), chebyshev(axis), lagrange(axis, 0));
            }
        }
    }

    private void recur(int coordinate, int next) {
        for (int site = 0; site < BATCH; site++) {
            rows[next + site] =
                    2 * rows[coordinate + site] * rows[next - BATCH_ROW + site] - rows[next - 2 * BATCH_ROW + site];
        }
    }

    /** Sets m rows to the combinations of k rows that an m × k matrix gives. */
    void combine(int m, int k, double[] matrix, int from, int to) {
        dense.multiply(
                m,
                BATCH,
                k,
                matrix,
                0,
                k,
                1,
                rows,
                from * BATCH_ROW,
                BATCH_ROW,
                rows,
                to * BATCH_ROW,
                BATCH_ROW,
                false);
    }
}
