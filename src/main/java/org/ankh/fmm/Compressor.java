package org.ankh.fmm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;

/**
 * Changes between values at a cell's nodes and the patterns of a {@link MultipoleBasis}. Each pattern is even or odd in
 * each of the cell's mirrors, so once the nodes are folded it meets only an eighth of them. An instance serves one
 * thread.
 */
final class Compressor {
    private static final int CELLS = 16;

    private final Dense dense;
    private final int cube;
    private final int images;
    private final int orbits;

    /** The nodes of each set of mirror images, as [image][orbit]. */
    private final int[][] nodes;

    /** The patterns of each character. */
    private final int[][] patterns;

    /** For each character, orbits × patterns and patterns × orbits. */
    private final double[][] toPatterns;

    private final double[][] toNodes;

    /** As [image or character][cell][orbit]. */
    private final double[] folded;

    private final double[] selected;

    /** Mirror a ^ b must be the product of mirrors a and b. */
    Compressor(MultipoleBasis basis, int order, int[] mirrors, Dense dense) {
        this.dense = dense;
        cube = order * order * order;
        images = mirrors.length;
        int[][] moved = Arrays.stream(mirrors)
                .mapToObj(flips -> new CellSymmetry(0, flips).images(order))
                .toArray(int[][]::new);
        int[] first = IntStream.range(0, cube)
                .filter(node -> Arrays.stream(moved).allMatch(image -> image[node] >= node))
                .toArray();
        orbits = first.length;
        nodes = Arrays.stream(moved)
                .map(image -> Arrays.stream(first).map(node -> image[node]).toArray())
                .toArray(int[][]::new);
        patterns = new int[images][];
        toPatterns = new double[images][];
        toNodes = new double[images][];
        for (int character = 0; character < images; character++) {
            int wanted = character;
            int[] own = IntStream.range(0, basis.rank())
                    .filter(p -> character(basis, p, mirrors) == wanted)
                    .toArray();
            double[] matrix = new double[own.length * orbits];
            Arrays.setAll(matrix, i -> basis.share(own[i / orbits], first[i % orbits]));
            patterns[character] = own;
            toNodes[character] = matrix.clone();
            // A node on a mirror is folded in once for each mirror that leaves it in place.
            Arrays.setAll(matrix, i -> matrix[i] / repeats(i % orbits));
            toPatterns[character] = TensorProduct.transposed(matrix, orbits);
        }
        folded = new double[images * CELLS * orbits];
        selected = new double[CELLS * basis.rank()];
    }

    private static int character(MultipoleBasis basis, int pattern, int[] mirrors) {
        int character = 0;
        for (int bit = 1; bit < mirrors.length; bit *= 2) {
            character |= basis.sign(pattern, mirrors[bit]) < 0 ? bit : 0;
        }
        return character;
    }

    private int repeats(int orbit) {
        int count = 0;
        for (int[] image : nodes) {
            count += image[orbit] == nodes[0][orbit] ? 1 : 0;
        }
        return count;
    }

    /** Compresses the modified charges of some consecutive cells to multipoles that lie {@code stride} apart. */
    void compress(int count, double[] charges, int at, double[] multipoles, int to, int stride) {
        for (int first = 0; first < count; first += CELLS) {
            int cells = Math.min(CELLS, count - first);
            for (int g = 0; g < images; g++) {
                gather(nodes[g], cells, charges, at + first * cube, cube, folded, g * CELLS * orbits);
            }
            dense.hadamard(images, cells * orbits, folded, 0, CELLS * orbits);
            for (int c = 0; c < images; c++) {
                dense.multiply(
                        cells, patterns[c].length, orbits, folded, c * CELLS * orbits, toPatterns[c], 0, selected, 0);
                scatter(patterns[c], cells, selected, 0, multipoles, to + first * stride, stride);
            }
        }
    }

    /** The adjoint: from compressed local expansions to potentials at the nodes. */
    void expand(int count, double[] compressed, int stride, double[] locals, int to) {
        for (int first = 0; first < count; first += CELLS) {
            int cells = Math.min(CELLS, count - first);
            for (int c = 0; c < images; c++) {
                gather(patterns[c], cells, compressed, first * stride, stride, selected, 0);
                dense.multiply(
                        cells, orbits, patterns[c].length, selected, 0, toNodes[c], 0, folded, c * CELLS * orbits);
            }
            dense.hadamard(images, cells * orbits, folded, 0, CELLS * orbits);
            for (int g = 0; g < images; g++) {
                scatter(nodes[g], cells, folded, g * CELLS * orbits, locals, to + first * cube, cube);
            }
        }
    }

    private static void gather(int[] places, int cells, double[] spread, int at, int stride, double[] packed, int to) {
        for (int cell = 0; cell < cells; cell++) {
            int from = at + cell * stride;
            int row = to + cell * places.length;
            for (int i = 0; i < places.length; i++) {
                packed[row + i] = spread[from + places[i]];
            }
        }
    }

    private static void scatter(int[] places, int cells, double[] packed, int at, double[] spread, int to, int stride) {
        for (int cell = 0; cell < cells; cell++) {
            int row = at + cell * places.length;
            int target = to + cell * stride;
            for (int i = 0; i < places.length; i++) {
                spread[target + places[i]] = packed[row + i];
            }
        }
    }
}
