package org.ankh.fmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ankh.comm.Message;
import org.ankh.comm.Team;
import org.ankh.domain.CellOffset;
import org.ankh.fft.Expansion;
import org.ankh.fft.PairLaw;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.Tensors;
import org.ankh.kernel.Dense;
import org.ankh.kernel.Staircase;
import org.ankh.model.Lattice;

/**
 * The M2L operators of one level, in a {@link MultipoleBasis}. Only one offset of each symmetry class is computed (16 of
 * 316 for a cube), and the ranks share those out. Each operator then drops the weak patterns that its distance hides.
 */
final class Translations {
    private static final int SIDE = 7;

    private final int width;
    private final int cube;
    private final double[] compression;
    private final double[] expansion;
    private final Staircase[] operators = new Staircase[CellOffset.ALL.size()];

    /** Collective. */
    Translations(Team team, Lattice edges, PairLaw law, Expansion orders, double threshold) {
        Chebyshev nodes = orders.basis();
        Dense dense = Dense.create(orders.vector());
        MultipoleBasis basis = new MultipoleBasis(nodes, edges, law, threshold, dense);
        cube = nodes.cube();
        width = Math.max(1, (basis.rank() + Staircase.BAND - 1) / Staircase.BAND) * Staircase.BAND;
        compression = basis.matrix(-1, width);
        expansion = Tensors.transposed(compression, width);

        List<CellSymmetry> group = CellSymmetry.of(edges);
        List<Integer> classes = new ArrayList<>();
        Map<Integer, int[]> origins = new HashMap<>();
        for (CellOffset offset : CellOffset.ALL) {
            if (!origins.containsKey(place(offset))) {
                for (int g = 0; g < group.size(); g++) {
                    origins.putIfAbsent(group.get(g).image(place(offset), SIDE), new int[] {classes.size(), g});
                }
                classes.add(place(offset));
            }
        }
        double[] projected = projectAll(team, classes, new Projection(nodes, edges, law, basis.matrix(1, width), orders.vector()));
        double[] patterns = basis.matrix(0, width);
        double[][] rotations = new double[group.size()][];
        Arrays.setAll(rotations, g -> rotation(patterns, group.get(g), nodes.order(), dense));
        // The weights sum to 8, so this is the threshold times the first entry of the nearest operator.
        double smallest = threshold * 4 / StrictMath.cbrt(edges.volume());
        for (int i = 0; i < operators.length; i++) {
            int[] origin = origins.getOrDefault(place(CellOffset.ALL.get(i)), new int[0]);
            double[] matrix = Arrays.copyOfRange(projected, origin[0] * width * width, (origin[0] + 1) * width * width);
            for (int side = 0; side < 2; side++) {
                matrix = Tensors.transposed(rotated(matrix, rotations[origin[1]], 1e-3 * threshold, dense), width);
            }
            operators[i] = new Staircase(matrix, width, smallest);
        }
    }

    /** The length of a compressed multipole. */
    int width() {
        return width;
    }

    /** The operator for an index into {@link CellOffset#ALL}. */
    Staircase operator(int offset) {
        return operators[offset];
    }

    /** Compresses the modified charges of some consecutive cells. */
    void compress(Dense dense, int cells, double[] charges, int at, double[] multipoles, int to, int stride) {
        dense.multiply(cells, width, cube, charges, at, cube, 1, compression, 0, width, multipoles, to, stride, false);
    }

    /** Expands compressed local expansions to potentials at the nodes. */
    void expand(Dense dense, int cells, double[] compressed, int stride, double[] locals, int to) {
        dense.multiply(cells, cube, width, compressed, 0, stride, 1, expansion, 0, cube, locals, to, cube, false);
    }

    private static int place(CellOffset offset) {
        return ((offset.along(0) + 3) * SIDE + offset.along(1) + 3) * SIDE + offset.along(2) + 3;
    }

    private double[] projectAll(Team team, List<Integer> classes, Projection projection) {
        int first = classes.size() * team.ranks().rank() / team.ranks().size();
        int end = classes.size() * (team.ranks().rank() + 1) / team.ranks().size();
        Message matrices = new Message();
        matrices.extend((end - first) * width * width);
        team.workers().forEach(end - first, (worker, i) -> projection.project(classes.get(first + i), matrices.values(), i * width * width));
        team.ranks().allGather(matrices);
        return matrices.values();
    }

    /** How a symmetry mixes the patterns. */
    private double[] rotation(double[] patterns, CellSymmetry symmetry, int order, Dense dense) {
        double[] moved = new double[patterns.length];
        for (int node = 0; node < cube; node++) {
            System.arraycopy(patterns, symmetry.image(node, order) * width, moved, node * width, width);
        }
        double[] rotation = new double[width * width];
        dense.multiply(width, width, cube, moved, 0, 1, width, patterns, 0, width, rotation, 0, width, false);
        return rotation;
    }

    /** rotation × matrix. A rotation only mixes patterns of equal strength, so it is nearly all zeros. */
    private double[] rotated(double[] matrix, double[] rotation, double negligible, Dense dense) {
        double[] result = new double[matrix.length];
        for (int i = 0; i < rotation.length; i++) {
            if (Math.abs(rotation[i]) > negligible) {
                dense.addScaled(width, rotation[i], matrix, i % width * width, result, i / width * width);
            }
        }
        return result;
    }

    /** Computes one operator from the kernel between the nodes of two cells. */
    private final class Projection {
        private final Chebyshev nodes;
        private final Lattice edges;
        private final PairLaw law;
        private final double[] weighted;
        private final boolean vector;

        Projection(Chebyshev nodes, Lattice edges, PairLaw law, double[] weighted, boolean vector) {
            this.nodes = nodes;
            this.edges = edges;
            this.law = law;
            this.weighted = weighted;
            this.vector = vector;
        }

        void project(int place, double[] result, int at) {
            Dense dense = Dense.create(vector);
            int order = nodes.order();
            int plane = order * order;
            double[] kernel = new double[plane * cube];
            double[] half = new double[cube * width];
            for (int first = 0; first < cube; first += plane) {
                for (int row = 0; row < plane; row++) {
                    sample(place, first + row, kernel, row * cube);
                }
                dense.multiply(plane, width, cube, kernel, 0, weighted, 0, half, first * width);
            }
            dense.multiply(width, width, cube, weighted, 0, 1, width, half, 0, width, result, at, width, false);
        }

        private void sample(int place, int target, double[] kernel, int at) {
            int order = nodes.order();
            int x = place / (SIDE * SIDE) - 3;
            int y = place / SIDE % SIDE - 3;
            int z = place % SIDE - 3;
            double w = z - nodes.node(target % order) / 2;
            for (int line = 0; line < order * order; line++) {
                double u = x + (nodes.node(line / order) - nodes.node(target / (order * order))) / 2;
                double v = y + (nodes.node(line % order) - nodes.node(target / order % order)) / 2;
                for (int k = 0; k < order; k++) {
                    kernel[at + line * order + k] = law.at(edges.distance(u, v, w + nodes.node(k) / 2));
                }
            }
        }
    }
}
