package org.ankh.interpolation;

import java.util.Arrays;
import java.util.List;
import org.ankh.model.Lattice;

/**
 * Numbers the partial derivatives up to some degree, for P2M and L2P. It also gives the chain rule from derivatives by
 * a cell's own coordinates u, v, w, which run from −1 to 1 across the cell, to Cartesian derivatives.
 */
final class PartialDerivatives {
    /** The axes of each Cartesian derivative. The first ten are in the order of the moments. */
    private static final String[] CARTESIAN =
            ",0,1,2,00,11,22,01,02,12,000,111,222,001,002,011,112,022,122,012".split(",", -1);

    private final int degree;

    PartialDerivatives(int degree) {
        this.degree = degree;
    }

    int degree() {
        return degree;
    }

    int count() {
        return count(degree);
    }

    /** The position of ∂u^a ∂v^b ∂w^c, ordered by c, then a, then b. */
    int index(int a, int b, int c) {
        int left = degree - c;
        return count(degree) - count(left) + a * (left + 1) - a * (a - 1) / 2 + b;
    }

    /** The position of the Cartesian derivative that differentiates number {@code index} once more along an axis. */
    static int raised(int index, int axis) {
        char[] axes = (CARTESIAN[index] + axis).toCharArray();
        Arrays.sort(axes);
        return List.of(CARTESIAN).indexOf(new String(axes));
    }

    /** The chain rule, as a matrix of Cartesian derivatives × derivatives by u, v, w. */
    double[] chainRule(Lattice edges) {
        double[] matrix = new double[count() * count()];
        for (int row = 0; row < count(); row++) {
            String axes = CARTESIAN[row];
            for (int choice = 0; choice < (int) Math.pow(3, axes.length()); choice++) {
                int[] powers = new int[3];
                double product = 1;
                for (int i = 0, rest = choice; i < axes.length(); i++, rest /= 3) {
                    powers[rest % 3]++;
                    product *= 2 * edges.dual(rest % 3, axes.charAt(i) - '0');
                }
                matrix[row * count() + index(powers[0], powers[1], powers[2])] += product;
            }
        }
        return matrix;
    }

    private static int count(int degree) {
        return (degree + 1) * (degree + 2) * (degree + 3) / 6;
    }
}
