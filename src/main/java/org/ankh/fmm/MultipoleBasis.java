package org.ankh.fmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.fft.PairLaw;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.Tensors;
import org.ankh.kernel.Dense;
import org.ankh.model.ComputationException;
import org.ankh.model.Lattice;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRPDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * The patterns of charge on a cell's nodes that well-separated cells can see, strongest first: the left singular vectors
 * of the kernel between the nodes, weighted by their share of the cell, and points on shells around it. The cell's
 * mirrors split that matrix into up to eight small ones.
 */
final class MultipoleBasis {
    /** The half-widths of the shells, in those of the cell. The first is where well-separated cells begin. */
    private static final double[] SHELLS = {3, 3.6, 5};

    /** Patterns are kept down to this multiple of the compression, where their loss equals that within the operators. */
    private static final double WEAKEST = 2;

    private final Chebyshev basis;
    private final Tensors tensors;
    private final Dense dense;

    /** The square root of each node's quadrature weight. */
    private final double[] rootWeights;

    /** An orthogonal matrix of nodes × degrees, whose columns are even or odd as their degree. */
    private final double[] toDegrees;

    private final List<Pattern> patterns = new ArrayList<>();

    /** A pattern is odd along the axes that have a bit in {@code odd}, as far as the cell's mirrors can tell. */
    private record Pattern(double strength, int odd, double[] values) {}

    /** Keeps the patterns that matter at a relative accuracy of {@code compression}. */
    MultipoleBasis(Chebyshev basis, Lattice edges, PairLaw law, double compression, Dense dense) {
        this.basis = basis;
        this.dense = dense;
        tensors = new Tensors(dense);
        int order = basis.order();
        rootWeights = new double[basis.cube()];
        Arrays.setAll(rootWeights, n -> Math.sqrt(basis.weight(n / (order * order)) * basis.weight(n / order % order) * basis.weight(n % order)));
        toDegrees = new double[order * order];
        Arrays.setAll(toDegrees, i -> basis.polynomials(basis.node(i / order))[i % order] * Math.sqrt((i % order == 0 ? 1.0 : 2.0) / order));
        List<CellSymmetry> mirrors = CellSymmetry.mirrors(edges);
        List<double[]> columns = sampleShells(edges, law, mirrors);
        double threshold = compression * WEAKEST * Math.sqrt(columns.stream().mapToDouble(column -> column[0] * column[0]).sum());
        int[] classes = IntStream.range(0, basis.cube()).map(degrees -> parities(degrees, mirrors)).toArray();
        for (int parities : Arrays.stream(classes).distinct().toArray()) {
            decompose(columns, IntStream.range(0, classes.length).filter(i -> classes[i] == parities).toArray(), threshold);
        }
        patterns.sort(Comparator.comparingDouble(pattern -> -pattern.strength));
    }

    int rank() {
        return patterns.size();
    }

    /** The orthonormal patterns times a power of the root weights, as nodes × patterns. */
    double[] matrix(int power) {
        double[] matrix = new double[basis.cube() * rank()];
        for (int node = 0; node < basis.cube(); node++) {
            double factor = power == 0 ? 1 : power > 0 ? rootWeights[node] : 1 / rootWeights[node];
            for (int p = 0; p < rank(); p++) {
                matrix[node * rank() + p] = factor * patterns.get(p).values[node];
            }
        }
        return matrix;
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

    /** The kernel by degrees for each point of the shells, taking one of every set of mirror images. */
    private List<double[]> sampleShells(Lattice edges, PairLaw law, List<CellSymmetry> mirrors) {
        List<double[]> columns = new ArrayList<>();
        for (double shell : SHELLS) {
            int side = 2 * (int) Math.ceil((basis.order() + 4) * 1.5 / shell) + 2;
            for (int point = 0; point < side * side * side; point++) {
                int index = point;
                int[] steps = {point / (side * side), point / side % side, point % side};
                boolean onFace = Arrays.stream(steps).filter(step -> step == 0 || step == side - 1).count() == 1;
                if (onFace && mirrors.stream().allMatch(mirror -> mirror.image(index, side) >= index)) {
                    double[] position = Arrays.stream(steps)
                            .mapToDouble(step -> shell * Math.max(-1, Math.min(1, (2.0 * step - side + 1) / (side - 2))))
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
            double twice = edges.distance(point[0] - basis.node(n / (order * order)), point[1] - basis.node(n / order % order), point[2] - basis.node(n % order));
            values[n] = rootWeights[n] * law.at(twice / 2);
        }
        double[] byDegrees = new double[values.length];
        tensors.transform(values, 0, toDegrees, toDegrees, toDegrees, order, byDegrees, 0);
        return byDegrees;
    }

    /** A pivoted QR first finds the numerical range, which is far smaller than the matrix at high orders. */
    private void decompose(List<double[]> columns, int[] rows, double threshold) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows.length, columns.size());
        Arrays.setAll(matrix.data, i -> columns.get(i % columns.size())[rows[i / columns.size()]]);
        double largest = CommonOps_DDRM.elementMaxAbs(matrix);
        if (largest == 0) {
            return;
        }
        QRPDecomposition_F64<DMatrixRMaj> qr = DecompositionFactory_DDRM.qrp(matrix.numRows, matrix.numCols);
        qr.setSingularThreshold(Math.min(0.1, 1e-3 * threshold / largest));
        check(qr.decompose(matrix.copy()));
        DMatrixRMaj range = qr.getQ(null, true);
        int rank = qr.getRank();
        DMatrixRMaj reduced = new DMatrixRMaj(rank, matrix.numCols);
        dense.multiply(rank, matrix.numCols, rows.length, range.data, 0, 1, range.numCols, matrix.data, 0, matrix.numCols, reduced.data, 0, matrix.numCols, false);
        SingularValueDecomposition_F64<DMatrixRMaj> svd = DecompositionFactory_DDRM.svd(rank, matrix.numCols, true, false, true);
        check(svd.decompose(reduced));
        DMatrixRMaj left = svd.getU(null, true);
        double[] toNodes = Tensors.transposed(toDegrees, basis.order());
        for (int p = 0; p < svd.numberOfSingularValues(); p++) {
            if (svd.getSingularValues()[p] > threshold) {
                double[] byDegrees = new double[basis.cube()];
                for (int row = 0; row < rows.length; row++) {
                    byDegrees[rows[row]] = Dense.dot(rank, range.data, row * range.numCols, left.data, p * left.numCols);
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
