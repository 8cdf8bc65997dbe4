package org.ankh.interpolation;

import org.ankh.kernel.Arithmetic;

/**
 * The one-dimensional interpolation of the far field: the Lagrange polynomials S on the Chebyshev nodes of [−1, 1].
 * P2M, L2P and the FMM's operators are built from them. Their derivatives are S⁽ⁿ⁾(x) = H Dⁿ T(x), where T are the
 * Chebyshev polynomials, D is their differentiation matrix, and H holds the coefficients of each S in the T. This form
 * is stable up to the ends of the interval.
 */
public final class Chebyshev {
    /** Forces on quadrupoles need third derivatives. */
    public static final int MAX_DERIVATIVE = 3;

    private final int order;
    private final double[] nodes;

    /** H Dⁿ, as [n][node][degree]. */
    private final double[] coefficients;

    /** Polynomials on this many nodes. */
    public Chebyshev(int order) {
        this.order = order;
        nodes = new double[order];
        coefficients = new double[(MAX_DERIVATIVE + 1) * order * order];
        for (int k = 0; k < order; k++) {
            nodes[k] = StrictMath.sin(Math.PI * (2 * k + 1 - order) / (2 * order));
            double[] polynomials = polynomials(nodes[k]);
            for (int m = 0; m < order; m++) {
                coefficients[k * order + m] = (m == 0 ? 1.0 : 2.0) * polynomials[m] / order;
            }
        }
        // D: the derivative of T[m] is 2m (T[m-1] + T[m-3] + ...), with T[0] counted half.
        for (int row = order; row < (MAX_DERIVATIVE + 1) * order; row++) {
            for (int m = 1; m < order; m++) {
                for (int lower = m - 1; lower >= 0; lower -= 2) {
                    coefficients[row * order + lower] +=
                            (lower == 0 ? m : 2 * m) * coefficients[(row - order) * order + m];
                }
            }
        }
    }

    public int order() {
        return order;
    }

    /** The number of nodes in a cell. Node (i, j, k) has the index (i × order + j) × order + k. */
    public int cube() {
        return order * order * order;
    }

    /** The distance from one cell's nodes to the next in an array. Both halves of the nodes fill whole vectors. */
    public int stride(Arithmetic arithmetic) {
        return 2 * arithmetic.padded((cube() + 1) / 2);
    }

    /** Node k, in ascending order. */
    public double node(int k) {
        return nodes[k];
    }

    /** The integral over [−1, 1] of the polynomial of node k. */
    public double weight(int k) {
        double sum = 0;
        for (int m = 0; m < order; m += 2) {
            sum += coefficients[k * order + m] * 2 / (1 - m * m);
        }
        return sum;
    }

    /** T[0] to T[order − 1] at x. */
    public double[] polynomials(double x) {
        double[] values = new double[order];
        for (int m = 0; m < order; m++) {
            values[m] = m == 0 ? 1 : m == 1 ? x : 2 * x * values[m - 1] - values[m - 2];
        }
        return values;
    }

    /** A derivative, from 0 to {@link #MAX_DERIVATIVE}, of every node's polynomial at x. */
    public double[] lagrange(double x, int derivative) {
        double[] polynomials = polynomials(x);
        double[] values = new double[order];
        for (int k = 0; k < order; k++) {
            for (int m = 0; m < order; m++) {
                values[k] += coefficients[(derivative * order + k) * order + m] * polynomials[m];
            }
        }
        return values;
    }

    /** The matrix whose row i is {@link #lagrange} at scale × (node i) + shift. */
    public double[] atNodes(double scale, double shift, int derivative) {
        double[] matrix = new double[order * order];
        for (int i = 0; i < order; i++) {
            System.arraycopy(lagrange(scale * nodes[i] + shift, derivative), 0, matrix, i * order, order);
        }
        return matrix;
    }

    double[] coefficients() {
        return coefficients;
    }
}
