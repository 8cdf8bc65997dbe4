package org.ankh.accuracy;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ankh.ewald.TruncatedSum;
import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Dense;

/**
 * The error of the interpolated kernel's derivatives between the closest well-separated cells: the largest over random
 * pairs of points and over all components, relative to the largest value of the kernel itself.
 */
record InterpolationErrors(TruncatedSum kernel, double edge) {
    private static final int PAIRS = 100;

    /** Every derivative up to the second, as its orders along x, y and z. */
    private static final List<int[]> DERIVATIVES = IntStream.range(0, 27)
            .mapToObj(i -> new int[] {i / 9, i / 3 % 3, i % 3})
            .filter(orders -> total(orders) <= 2)
            .toList();

    private static int total(int[] orders) {
        return orders[0] + orders[1] + orders[2];
    }

    /** By the order of the derivative at the target, and at the source. */
    double[][] at(int order) {
        Chebyshev basis = new Chebyshev(order);
        double[][] between = betweenNodes(basis);
        Random random = new Random(1);
        double[][] errors = new double[3][3];
        double largest = 0;
        for (int pair = 0; pair < PAIRS; pair++) {
            double[] target = random.doubles(3, -1, 1).toArray();
            double[] source = random.doubles(3, -1, 1).toArray();
            double[] apart = apart(target, source);
            double[] radial = kernel.radial(length(apart));
            largest = Math.max(largest, radial[0]);
            for (int[] beta : DERIVATIVES) {
                double[] charges = modifiedCharges(basis, source, beta);
                double[] potentials = IntStream.range(0, between.length)
                        .mapToDouble(node -> dot(between[node], charges))
                        .toArray();
                for (int[] alpha : DERIVATIVES) {
                    int[] both = {alpha[0] + beta[0], alpha[1] + beta[1], alpha[2] + beta[2]};
                    double exact = Math.pow(-1, total(beta)) * derivative(both, 0, apart, radial);
                    double error = Math.abs(dot(modifiedCharges(basis, target, alpha), potentials) - exact);
                    errors[total(alpha)][total(beta)] = Math.max(errors[total(alpha)][total(beta)], error);
                }
            }
        }
        for (int i = 0; i < 9; i++) {
            errors[i / 3][i % 3] /= largest;
        }
        return errors;
    }

    /** In Å, from coordinates in [−1, 1] of two cells that have one cell between them. */
    private double[] apart(double[] target, double[] source) {
        return IntStream.range(0, 3)
                .mapToDouble(axis -> edge * ((target[axis] - source[axis]) / 2 + (axis == 0 ? 2 : 0)))
                .toArray();
    }

    private double[][] betweenNodes(Chebyshev basis) {
        int n = basis.order();
        List<double[]> nodes = IntStream.range(0, basis.cube())
                .mapToObj(i -> new double[] {basis.node(i / n / n), basis.node(i / n % n), basis.node(i % n)})
                .toList();
        return nodes.stream()
                .map(target -> nodes.stream()
                        .mapToDouble(source -> kernel.radial(length(apart(target, source)))[0])
                        .toArray())
                .toArray(double[][]::new);
    }

    private double[] modifiedCharges(Chebyshev basis, double[] point, int[] orders) {
        int n = basis.order();
        double[] x = basis.lagrange(point[0], orders[0]);
        double[] y = basis.lagrange(point[1], orders[1]);
        double[] z = basis.lagrange(point[2], orders[2]);
        double perAngstrom = Math.pow(2 / edge, total(orders));
        return IntStream.range(0, basis.cube())
                .mapToDouble(i -> perAngstrom * x[i / n / n] * y[i / n % n] * z[i % n])
                .toArray();
    }

    /** A Cartesian derivative of B[n], from ∂B[n]/∂x = −x B[n+1] and Leibniz's rule. */
    private static double derivative(int[] orders, int n, double[] r, double[] radial) {
        for (int axis = 0; axis < 3; axis++) {
            if (orders[axis] > 0) {
                int[] lower = orders.clone();
                int left = --lower[axis];
                double first = r[axis] * derivative(lower, n + 1, r, radial);
                lower[axis]--;
                return -first - (left == 0 ? 0 : left * derivative(lower, n + 1, r, radial));
            }
        }
        return radial[n];
    }

    private static double length(double[] vector) {
        return Math.sqrt(dot(vector, vector));
    }

    private static double dot(double[] x, double[] y) {
        return Dense.dot(x.length, x, 0, y, 0);
    }
}
