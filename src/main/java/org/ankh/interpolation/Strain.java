package org.ankh.interpolation;

import java.util.Arrays;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;

/**
 * A change of a cell's shape at constant size: the traceless part of the Green–Lagrange strain tensor E, in the
 * Cartesian frame of a reference cell. It is linear in the strained cell's metric, so the shapes that a semi-isotropic
 * barostat visits lie on one line, and those of an anisotropic barostat in one plane.
 */
final class Strain {
    /** A traceless symmetric tensor has this many independent components. */
    static final int DIMENSIONS = 5;

    static final Strain NONE = new Strain(new double[9]);

    /** A vector whose cosines with the others are below this is normal to a mirror plane of the cell. */
    private static final double PERPENDICULAR = 1e-13;

    /** Each step gains the strain as a factor, and a sample's strain is a few percent at most. */
    private static final int ROOT_STEPS = 14;

    private final double[] tensor;

    private Strain(double[] tensor) {
        this.tensor = tensor;
    }

    /** The strain that turns one cell into the shape of another, whatever their sizes and orientations. */
    static Strain between(Lattice reference, Lattice strained) {
        return ofMetric(reference, metric(strained));
    }

    /** The same, without the shear that would destroy a mirror plane of the reference. */
    static Strain keepingMirrors(Lattice reference, Lattice strained) {
        double[] metric = metric(strained);
        Arrays.setAll(metric, i -> breaksMirror(reference, i / 3, i % 3) ? 0 : metric[i]);
        return ofMetric(reference, metric);
    }

    /** A strain that changes only the scalar product of two cell vectors, or none if that would destroy a mirror. */
    static Strain ofProduct(Lattice reference, int i, int j) {
        double[] metric = metric(reference);
        metric[3 * i + j] += breaksMirror(reference, i, j) ? 0 : 0.1 * reference.length(i) * reference.length(j);
        metric[3 * j + i] = metric[3 * i + j];
        return ofMetric(reference, metric);
    }

    /** The factor by which a cell's lengths have grown, apart from the strain. */
    static double size(Lattice reference, Lattice strained) {
        return Math.sqrt(meanDiagonal(cauchyGreen(reference, metric(strained))));
    }

    private static Strain ofMetric(Lattice reference, double[] metric) {
        double[] tensor = cauchyGreen(reference, metric);
        double squaredSize = meanDiagonal(tensor);
        Arrays.setAll(tensor, i -> (tensor[i] / squaredSize - identity(i)) / 2);
        return new Strain(tensor);
    }

    private static double[] metric(Lattice cell) {
        double[] metric = new double[9];
        Arrays.setAll(metric, i -> cell.metric(i / 3, i % 3));
        return metric;
    }

    /** The tensor C for which a vector r of the reference has the squared length r·Cr in the strained cell. */
    private static double[] cauchyGreen(Lattice reference, double[] metric) {
        double[] tensor = new double[9];
        for (int entry = 0; entry < 9; entry++) {
            for (int i = 0; i < 9; i++) {
                tensor[entry] += reference.dual(i / 3, entry / 3) * reference.dual(i % 3, entry % 3) * metric[i];
            }
        }
        return tensor;
    }

    private static double meanDiagonal(double[] tensor) {
        return (tensor[0] + tensor[4] + tensor[8]) / 3;
    }

    private static double identity(int entry) {
        return entry % 4 == 0 ? 1 : 0;
    }

    private static boolean breaksMirror(Lattice cell, int i, int j) {
        return i != j && (isNormalToMirror(cell, i) || isNormalToMirror(cell, j));
    }

    private static boolean isNormalToMirror(Lattice cell, int i) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        double skew = Math.abs(cell.metric(i, j)) / cell.length(j) + Math.abs(cell.metric(i, k)) / cell.length(k);
        return skew < PERPENDICULAR * cell.length(i);
    }

    double dot(Strain other) {
        return Dense.dot(9, tensor, 0, other.tensor, 0);
    }

    /** The Frobenius norm. */
    double norm() {
        return Math.sqrt(dot(this));
    }

    /** This strain plus a multiple of another. */
    Strain plus(double factor, Strain other) {
        double[] sum = new double[9];
        Arrays.setAll(sum, i -> tensor[i] + factor * other.tensor[i]);
        return new Strain(sum);
    }

    /** The argument of {@link Lattice#combined} that applies this strain to the reference, without turning it. */
    double[] stretch(Lattice reference) {
        // The stretch tensor √(1 + 2E) is 1 + X, where X = E − X²/2.
        double[] root = tensor.clone();
        for (int step = 0; step < ROOT_STEPS; step++) {
            double[] last = root.clone();
            Arrays.setAll(root, i -> tensor[i] - Dense.dot(3, last, i / 3 * 3, last, i % 3 * 3) / 2);
        }
        double[] vectors = reference.components(3);
        double[] weights = new double[9];
        for (int i = 0; i < 9; i++) {
            int vector = i / 3 * 3;
            double x = Dense.dot(3, root, 0, vectors, vector);
            double y = Dense.dot(3, root, 3, vectors, vector);
            double z = Dense.dot(3, root, 6, vectors, vector);
            weights[i] = identity(i) + reference.fraction(i % 3, x, y, z);
        }
        return weights;
    }
}
