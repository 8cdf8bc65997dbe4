package org.ankh.fmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.fft.PairLaw;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;
import org.ankh.model.ComputationException;
import org.ankh.model.Lattice;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * The basis in which the FMM compresses a cell's modified charges for M2L. Its vectors, called <em>patterns</em>, are
 * the distributions of charge on the nodes that well-separated cells can feel, strongest first. They play the part that
 * spherical multipoles play in a classical FMM.
 *
 * <p>The patterns are the left singular vectors of the kernel between the nodes, weighted by their share of the cell,
 * and points on shells around the cell. The cell's mirrors split that matrix into up to eight small ones.
 */
final class MultipoleBasis {
    /** The shells' half-widths, in units of the cell's half-width. Well-separated cells begin at the first. */
    private static final double[] SHELLS = {3, 3.6, 5};

    /**
     * Patterns are kept down to this multiple of the compression. Dropping them then costs as much accuracy as cutting
     * the operators does.
     */
    private static final double WEAKEST = 2;

    /** The skeleton also resolves patterns this much weaker, since sampling on it amplifies what it leaves out. */
    private static final double SKELETON_MARGIN = 200;

    /** Weaker patterns than this are rounding. */
    private static final double NOISE = 1e-15;

    private final Chebyshev basis;
    private final TensorProduct tensors;
    private final Dense dense;

    /** The square root of each node's quadrature weight. */
    private final double[] rootWeights;

    /** An orthogonal matrix of nodes × degrees, whose columns are even or odd as their degree. */
    private final double[] toDegrees;

    private final List<Pattern> patterns = new ArrayList<>();
    private final double strongest;
    private final int rank;

    /** A pattern is odd along the axes that have a bit in {@code odd}, as far as the cell's mirrors can tell. */
    private record Pattern(double strength, int odd, double[] values) {}

    /** Keeps the patterns that matter at a relative accuracy of {@code compression}. */
    MultipoleBasis(Chebyshev basis, Lattice edges, PairLaw law, double compression, Dense dense) {
        this.basis = basis;
        this.dense = dense;
        tensors = new TensorProduct(dense);
        int order = basis.order();
        rootWeights = new double[basis.cube()];
        Arrays.setAll(
                rootWeights,
                n -> Math.sqrt(
                        basis.weight(n / (order * order)) * basis.weight(n / order % order) * basis.weight(n % order)));
        toDegrees = new double[order * order];
        Arrays.setAll(
                toDegrees,
                i -> basis.polynomials(basis.node(i / order))[i % order]
                        * Math.sqrt((i % order == 0 ? 1.0 : 2.0) / order));
        List<CellSymmetry> mirrors = CellSymmetry.mirrors(edges);
        List<double[]> columns = sampleShells(edges, law, mirrors);
        strongest = Math.sqrt(
                columns.stream().mapToDouble(column -> column[0] * column[0]).sum());
        double threshold = strongest * Math.max(NOISE, WEAKEST * compression / SKELETON_MARGIN);
        int[] classes = IntStream.range(0, basis.cube())
                .map(degrees -> parities(degrees, mirrors))
                .toArray();
        for (int parities : Arrays.stream(classes).distinct().toArray()) {
            decompose(
                    columns,
                    IntStream.range(0, classes.length)
                            .filter(i -> classes[i] == parities)
                            .toArray(),
                    threshold);
        }
        patterns.sort(Comparator.comparingDouble(pattern -> -pattern.strength));
        rank = rankAt(compression);
    }

    /** The number of patterns that matter at a relative accuracy. */
    int rankAt(double compression) {
        return (int) Math.max(
                1,
                patterns.stream()
                        .filter(pattern -> pattern.strength > strongest * WEAKEST * compression)
                        .count());
    }

    int rank() {
        return rank;
    }

    /** The values at the nodes of an orthonormal pattern. */
    double[] pattern(int index) {
        return patterns.get(index).values;
    }

    /**
     * The potential of each kept pattern at the nodes, as [pattern][node]. Its product with a cell's modified charges
     * is the compressed multipole, and its transpose turns a compressed local expansion into potentials.
     */
    double[] potentials() {
        int cube = basis.cube();
        double[] potentials = new double[rank * cube];
        Arrays.setAll(potentials, i -> pattern(i / cube)[i % cube] / rootWeights[i % cube]);
        return potentials;
    }

    /** The same polynomials at the nodes of a strained cell, whose edges are {@link Lattice#combined} by a stretch. */
    double[] potentials(double[] stretch) {
        int order = basis.order();
        int cube = basis.cube();
        Lattice strained = new Lattice(stretch);
        double[] byNode = TensorProduct.transposed(potentials(), cube);
        double[] moved = new double[byNode.length];
        double[] weights = new double[cube];
        for (int node = 0; node < cube; node++) {
            double u = basis.node(node / (order * order));
            double v = basis.node(node / order % order);
            double w = basis.node(node % order);
            double[][] along = new double[3][];
            Arrays.setAll(along, axis -> basis.lagrange(strained.cartesian(axis, u, v, w), 0));
            Arrays.setAll(
                    weights, n -> along[0][n / (order * order)] * along[1][n / order % order] * along[2][n % order]);
            dense.multiply(1, rank, cube, weights, 0, byNode, 0, moved, node * rank);
        }
        return TensorProduct.transposed(moved, rank);
    }

    /**
     * A few nodes at which any distant source's potential decides its coefficients in the patterns.
     *
     * @param toPatterns patterns × nodes
     */
    record Skeleton(int[] nodes, double[] toPatterns) {}

    Skeleton skeleton() {
        int[] nodes = PivotedElimination.skeleton(
                patterns.stream().map(Pattern::values).toList(), dense);
        DMatrixRMaj samples = new DMatrixRMaj(nodes.length, nodes.length);
        Arrays.setAll(
                samples.data,
                i -> patterns.get(i % nodes.length).values[nodes[i / nodes.length]]
                        / rootWeights[nodes[i / nodes.length]]);
        check(CommonOps_DDRM.invert(samples));
        return new Skeleton(nodes, Arrays.copyOf(samples.data, rank * nodes.length));
    }

    /** The sign that one of the cell's mirrors gives a pattern. */
    int sign(int pattern, int flips) {
        return 1 - Integer.bitCount(patterns.get(pattern).odd & flips) % 2 * 2;
    }

    private int oddAxes(int degrees) {
        int order = basis.order();
        return degrees / (order * order) % 2 * 4 + degrees / order % order % 2 * 2 + degrees % order % 2;
    }

    /** For each mirror, a bit that says whether it negates the polynomial with these degrees. */
    private int parities(int degrees, List<CellSymmetry> mirrors) {
        int odd = oddAxes(degrees);
        int bits = 0;
        for (CellSymmetry mirror : mirrors) {
            bits = 2 * bits + Integer.bitCount(odd & mirror.flips()) % 2;
        }
        return bits;
    }

    /**
     * The kernel's Chebyshev coefficients for each point of the shells, taking one point of every set of mirror images.
     */
    private List<double[]> sampleShells(Lattice edges, PairLaw law, List<CellSymmetry> mirrors) {
        List<double[]> columns = new ArrayList<>();
        for (double shell : SHELLS) {
            int side = 2 * (int) Math.ceil((basis.order() + 4) * 1.5 / shell) + 2;
            for (int point = 0; point < side * side * side; point++) {
                int index = point;
                int[] steps = {point / (side * side), point / side % side, point % side};
                boolean onFace = Arrays.stream(steps)
                                .filter(step -> step == 0 || step == side - 1)
                                .count()
                        == 1;
                if (onFace && mirrors.stream().allMatch(mirror -> mirror.image(index, side) >= index)) {
                    double[] position = Arrays.stream(steps)
                            .mapToDouble(step ->
                                    shell * Math.max(-1, Math.min(1, (2.0 * step - side + 1) / (side - 2))))
                            .toArray();
                    columns.add(sample(edges, law, position));
                }
            }
        }
        return columns;
    }

    private double[] sample(Lattice edges, PairLaw law, double[] point) {
        int order = basis.order();
        double[] values = new double[basis.cube()];
        for (int n = 0; n < values.length; n++) {
            double twice = edges.distance(
                    point[0] - basis.node(n / (order * order)),
                    point[1] - basis.node(n / order % order),
                    point[2] - basis.node(n % order));
            values[n] = rootWeights[n] * law.at(twice / 2);
        }
        double[] byDegrees = new double[values.length];
        tensors.transform(values, 0, toDegrees, toDegrees, toDegrees, order, byDegrees, 0);
        return byDegrees;
    }

    private void decompose(List<double[]> columns, int[] rows, double threshold) {
        int width = columns.size();
        double[] matrix = new double[rows.length * width];
        Arrays.setAll(matrix, i -> columns.get(i % width)[rows[i / width]]);
        List<double[]> range = PivotedElimination.range(matrix.clone(), width, threshold / Math.sqrt(width), dense);
        if (range.isEmpty()) {
            return;
        }
        double[] spanning = range.stream().flatMapToDouble(Arrays::stream).toArray();
        DMatrixRMaj reduced = new DMatrixRMaj(range.size(), width);
        dense.multiply(range.size(), width, rows.length, spanning, 0, matrix, 0, reduced.data, 0);
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(range.size(), width, true, false, true);
        check(svd.decompose(reduced));
        double[] vectors = new double[spanning.length];
        dense.multiply(range.size(), rows.length, range.size(), svd.getU(null, true).data, 0, spanning, 0, vectors, 0);
        double[] toNodes = TensorProduct.transposed(toDegrees, basis.order());
        for (int p = 0; p < range.size(); p++) {
            if (svd.getSingularValues()[p] > threshold) {
                double[] byDegrees = new double[basis.cube()];
                for (int row = 0; row < rows.length; row++) {
                    byDegrees[rows[row]] = vectors[p * rows.length + row];
                }
                double[] values = new double[byDegrees.length];
                tensors.transform(byDegrees, 0, toNodes, toNodes, toNodes, basis.order(), values, 0);
                patterns.add(new Pattern(svd.getSingularValues()[p], oddAxes(rows[0]), values));
            }
        }
    }

    private static void check(boolean converged) {
        if (!converged) {
            throw new ComputationException("the compression of the M2L operators did not converge");
        }
    }
}
