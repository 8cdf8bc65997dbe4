package org.ankh.fmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.domain.Grid;
import org.ankh.domain.Stencil;
import org.ankh.fft.Expansion;
import org.ankh.fft.PairLaw;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.parallel.Message;
import org.ankh.parallel.Team;

/**
 * The M2L matrices of the 316 offsets between a cell and the cells on its interaction list, in a {@link
 * MultipoleBasis}. {@link FoldedStencil} combines them into the operators that run.
 *
 * <p>Only one offset of each symmetry class is computed from the kernel (16 for a cube), and the ranks share that work.
 * Each matrix keeps only the patterns that matter at its distance.
 */
final class M2lMatrices {
    private static final int SIDE = 7;

    private final Chebyshev nodes;
    private final Lattice edges;
    private final Lattice spacing;
    private final PairLaw law;
    private final boolean vector;
    private final int rank;
    private final MultipoleBasis.Skeleton skeleton;
    private final double[] fromPatterns;
    private final double[][] matrices = new double[SIDE * SIDE * SIDE][0];

    /**
     * Computes the matrices. Collective.
     *
     * @param edges the cell for which the basis was made
     * @param spacing the vectors from cell to cell, which differ from the edges for a strained sample shape
     * @param negligible entries below this may be left out
     */
    M2lMatrices(
            Team team,
            Lattice edges,
            Lattice spacing,
            PairLaw law,
            Expansion expansion,
            MultipoleBasis basis,
            double negligible) {
        this.edges = edges;
        this.spacing = spacing;
        this.law = law;
        nodes = expansion.basis();
        vector = expansion.vector();
        rank = basis.rank();
        skeleton = basis.skeleton();
        fromPatterns = TensorProduct.transposed(skeleton.toPatterns(), skeleton.nodes().length);
        List<CellSymmetry> group = CellSymmetry.of(edges).stream()
                .filter(CellSymmetry.of(spacing)::contains)
                .toList();
        List<Integer> classes = new ArrayList<>();
        Map<Integer, int[]> origins = new HashMap<>();
        for (int place = 0; place < matrices.length; place++) {
            if (!origins.containsKey(place) && !Grid.within(1, offset(place, 0), offset(place, 1), offset(place, 2))) {
                for (int g = 0; g < group.size(); g++) {
                    origins.putIfAbsent(group.get(g).image(place, SIDE), new int[] {classes.size(), g});
                }
                classes.add(place);
            }
        }
        double[][] projected = projectAll(team, classes, negligible);
        double[][] rotations = new double[group.size()][];
        team.workers().forEach(rotations.length, (worker, g) -> rotations[g] = rotation(basis, group.get(g)));
        Dense dense = Dense.create(vector);
        origins.forEach((place, origin) -> {
            double[] half = rotated(projected[origin[0]], rotations[origin[1]], dense);
            matrices[place] = rotated(half, rotations[origin[1]], dense);
        });
    }

    /** The matrix from a source to a target, by their places in a {@link Stencil}. It is empty for cells that touch. */
    double[] between(int target, int source) {
        int place = 0;
        for (int axis = 0; axis < 3; axis++) {
            place = place * SIDE + Stencil.offset(target, source, axis) + SIDE / 2;
        }
        return matrices[place];
    }

    /** The number of rows of a square matrix. */
    static int size(double[] matrix) {
        return (int) Math.sqrt(matrix.length);
    }

    private static int offset(int place, int axis) {
        return (axis == 0 ? place / (SIDE * SIDE) : axis == 1 ? place / SIDE % SIDE : place % SIDE) - 3;
    }

    private double[][] projectAll(Team team, List<Integer> classes, double negligible) {
        int first = classes.size() * team.ranks().rank() / team.ranks().size();
        int end = classes.size() * (team.ranks().rank() + 1) / team.ranks().size();
        double[][] projected = new double[classes.size()][];
        team.workers()
                .forEach(
                        end - first,
                        (worker, i) -> projected[first + i] = trimmed(project(classes.get(first + i)), negligible));
        Message shared = new Message();
        for (int i = first; i < end; i++) {
            shared.put(projected[i].length);
            shared.put(projected[i], 0, projected[i].length);
        }
        team.ranks().allGather(shared);
        for (int i = 0; i < projected.length; i++) {
            projected[i] = new double[shared.nextInt()];
            shared.next(projected[i], 0, projected[i].length);
        }
        return projected;
    }

    private double[] project(int place) {
        int count = skeleton.nodes().length;
        int order = nodes.order();
        double[][] positions = new double[3][count];
        for (int i = 0; i < count; i++) {
            int node = skeleton.nodes()[i];
            double u = nodes.node(node / (order * order)) / 2;
            double v = nodes.node(node / order % order) / 2;
            double w = nodes.node(node % order) / 2;
            for (int axis = 0; axis < 3; axis++) {
                positions[axis][i] = edges.cartesian(axis, u, v, w);
            }
        }
        double[] centre = new double[3];
        Arrays.setAll(centre, axis -> spacing.cartesian(axis, offset(place, 0), offset(place, 1), offset(place, 2)));
        double[] kernel = new double[count * count];
        for (int target = 0; target < count; target++) {
            for (int source = 0; source < count; source++) {
                double x = centre[0] - positions[0][target] + positions[0][source];
                double y = centre[1] - positions[1][target] + positions[1][source];
                double z = centre[2] - positions[2][target] + positions[2][source];
                kernel[target * count + source] = law.at(Math.sqrt(x * x + y * y + z * z));
            }
        }
        Dense dense = Dense.create(vector);
        double[] half = new double[count * rank];
        dense.multiply(count, rank, count, kernel, 0, fromPatterns, 0, half, 0);
        double[] matrix = new double[rank * rank];
        dense.multiply(rank, rank, count, skeleton.toPatterns(), 0, half, 0, matrix, 0);
        return matrix;
    }

    private double[] trimmed(double[] matrix, double negligible) {
        int last = 0;
        for (int i = 0; i < matrix.length; i++) {
            last = Math.abs(matrix[i]) > negligible ? Math.max(last, Math.max(i / rank, i % rank)) : last;
        }
        // Two more, so that no set of three patterns that the symmetries mix is cut.
        int size = Math.min(rank, last + 3);
        double[] corner = new double[size * size];
        Arrays.setAll(corner, i -> matrix[i / size * rank + i % size]);
        return corner;
    }

    /**
     * How a symmetry mixes the patterns. It mixes only those of equal strength, which are at most three and neighbours,
     * so row i holds the five entries from column i − 2.
     */
    private double[] rotation(MultipoleBasis basis, CellSymmetry symmetry) {
        int cube = nodes.cube();
        int[] images = symmetry.images(nodes.order());
        double[] moved = new double[cube];
        double[] rotation = new double[5 * rank];
        for (int i = 0; i < rank; i++) {
            for (int node = 0; node < cube; node++) {
                moved[node] = basis.pattern(i)[images[node]];
            }
            for (int j = Math.max(0, i - 2); j < Math.min(rank, i + 3); j++) {
                rotation[5 * i + j - i + 2] = Dense.dot(cube, moved, 0, basis.pattern(j), 0);
            }
        }
        return rotation;
    }

    /** The transpose of rotation × matrix. */
    private static double[] rotated(double[] matrix, double[] rotation, Dense dense) {
        int size = size(matrix);
        double[] result = new double[matrix.length];
        for (int i = 0; i < size; i++) {
            for (int j = Math.max(0, i - 2); j < Math.min(size, i + 3); j++) {
                dense.addScaled(size, rotation[5 * i + j - i + 2], matrix, j * size, result, i * size);
            }
        }
        return TensorProduct.transposed(result, size);
    }
}
