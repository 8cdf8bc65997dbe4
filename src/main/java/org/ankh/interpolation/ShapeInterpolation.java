package org.ankh.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ankh.model.ComputationException;
import org.ankh.model.Lattice;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Polynomial interpolation over the shapes of a cell, in a ball of strains around a reference shape. It chooses the
 * sample shapes at which the far field builds its operators, and gives their weights for any shape in the ball. The
 * polynomial is a cubic along one direction of strain, and a quadratic in several. {@link ShapeTracker} makes one
 * whenever the operators are rebuilt.
 */
final class ShapeInterpolation {
    /** The samples' coordinates along a direction, over the radius. Entry n is the sample for the power n. */
    private static final double[] NODES = {0, 1, -1, 0.5};

    /** The FMM keeps the reference's patterns of charge, which suit a more distant shape less well. */
    private static final double LARGEST_RADIUS = 0.015;

    private final Lattice reference;
    private final List<Strain> directions;
    private final double accuracy;
    private final double radius;

    /** For each term of the polynomial but the constant, the power of each direction's coordinate. */
    private final List<int[]> terms;

    private final List<double[]> stretches = new ArrayList<>();

    /** From the terms' values at a shape to the samples' weights. */
    private final DMatrixRMaj toWeights;

    /**
     * Interpolates along some directions. Without any, it serves only the reference shape, at any size.
     *
     * @param directions orthonormal strains
     * @param accuracy the relative error of the kernel that is negligible
     */
    ShapeInterpolation(Lattice reference, List<Strain> directions, double accuracy) {
        this.reference = reference;
        this.directions = directions;
        this.accuracy = accuracy;
        radius = radius(directions.size(), accuracy);
        terms = terms(directions.size());
        toWeights = new DMatrixRMaj(terms.size(), terms.size());
        for (int sample = 0; sample < terms.size(); sample++) {
            double[] point =
                    Arrays.stream(terms.get(sample)).mapToDouble(n -> NODES[n]).toArray();
            Strain strain = Strain.NONE;
            for (int d = 0; d < point.length; d++) {
                strain = strain.plus(radius * point[d], directions.get(d));
            }
            stretches.add(strain.stretch(reference));
            for (int term = 0; term < terms.size(); term++) {
                toWeights.set(term, sample, value(terms.get(term), point));
            }
        }
        if (!terms.isEmpty() && !CommonOps_DDRM.invert(toWeights)) {
            throw new ComputationException("the sample shapes do not determine the operators");
        }
    }

    /** The number of sample shapes for this many directions. */
    static int samples(int directions) {
        return terms(directions).size();
    }

    /** The largest strain that is served. The remainder for 1/r is up to twice the first power that is left out. */
    static double radius(int directions, double accuracy) {
        return Math.min(LARGEST_RADIUS, StrictMath.pow(accuracy / 2, 1.0 / (degree(directions) + 1)));
    }

    private static int degree(int directions) {
        return directions <= 1 ? 3 : 2;
    }

    private static List<int[]> terms(int directions) {
        List<int[]> terms = new ArrayList<>(List.of(new int[directions]));
        for (int d = 0; d < directions; d++) {
            // The list grows as it is read, so each term is raised again until it has the full degree.
            for (int i = 0; i < terms.size(); i++) {
                if (Arrays.stream(terms.get(i)).sum() < degree(directions)) {
                    int[] raised = terms.get(i).clone();
                    raised[d]++;
                    terms.add(raised);
                }
            }
        }
        return terms.subList(1, terms.size());
    }

    private static double value(int[] powers, double[] point) {
        double product = 1;
        for (int d = 0; d < powers.length; d++) {
            for (int n = 0; n < powers[d]; n++) {
                product *= point[d];
            }
        }
        return product;
    }

    /** The deformation that leads to leaves with these edges, unless their shape is out of reach. */
    Optional<Deformation> to(Lattice edges) {
        double[] weights = new double[terms.size()];
        if (edges.equals(reference)) {
            return Optional.of(new Deformation(edges, 1, stretches, weights));
        }
        Strain strain = Strain.between(reference, edges);
        Strain rest = strain;
        double[] point = new double[directions.size()];
        for (int d = 0; d < point.length; d++) {
            point[d] = strain.dot(directions.get(d)) / radius;
            rest = rest.plus(-radius * point[d], directions.get(d));
        }
        // The strain that is left over changes the kernel by about its own size.
        if (strain.norm() > radius || rest.norm() > accuracy / 2) {
            return Optional.empty();
        }
        for (int term = 0; term < terms.size(); term++) {
            double value = value(terms.get(term), point);
            for (int sample = 0; sample < weights.length; sample++) {
                weights[sample] += toWeights.get(sample, term) * value;
            }
        }
        double size = Strain.size(reference, edges);
        return Optional.of(new Deformation(edges.scaled(1 / size, 1 / size, 1 / size), size, stretches, weights));
    }
}
