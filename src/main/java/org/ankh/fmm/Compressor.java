package org.ankh.fmm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.fft.Expansion;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.Matrix;
import org.ankh.kernel.RealArray;

/**
 * Compresses a cell's modified charges to the patterns of a {@link MultipoleBasis} before M2L, and expands M2L's
 * results to potentials at the nodes. Each lane of two vectors takes one cell. An instance serves one thread.
 *
 * <p>The nodes that the cell's mirrors map onto each other form an <em>orbit</em>. Every pattern is even or odd in each
 * mirror; that combination of signs is its <em>character</em>. So the nodes of each orbit are first added with the
 * signs of each character, and a pattern then needs one product for each orbit, not one for each node.
 */
final class Compressor {
    private final int cube;
    private final int stride;
    private final int images;

    /** The number of cells at a time, which are the columns of the buffers. */
    private final int cells;

    /** The first node of each orbit. */
    private final int[] orbits;

    /** Where a node's row starts in {@link #nodes} and {@link #folded}. */
    private final int[] places;

    /** The patterns of each character, weakest first, so that a sum over them rounds its large terms only once. */
    private final int[][] patterns;

    /** For each character, the matrices patterns × orbits and orbits × patterns. */
    private final Matrix[] toPatterns;

    private final Matrix[] toNodes;

    /** The charges, as [image][orbit][cell]. A node on a mirror plane has one row, and its other rows stay zero. */
    private final RealArray nodes;

    /** The signed sums, as [character][orbit][cell]; {@link #characters} has each character's part. */
    private final RealArray folded;

    private final Matrix[] characters;
    private final int imageLength;

    /** One character's part of the compressed multipoles, as patterns × cells. */
    private final Matrix selected;

    /** Mirror a ^ b must be the product of mirrors a and b. {@link #setPatterns} must follow. */
    Compressor(MultipoleBasis basis, Expansion expansion, int[] mirrors) {
        Arithmetic arithmetic = expansion.arithmetic();
        cube = expansion.basis().cube();
        stride = expansion.stride();
        images = mirrors.length;
        cells = 2 * arithmetic.lanes();
        int[][] moved = Arrays.stream(mirrors)
                .mapToObj(flips ->
                        new CellSymmetry(0, flips).images(expansion.basis().order()))
                .toArray(int[][]::new);
        orbits = IntStream.range(0, cube)
                .filter(node -> Arrays.stream(moved).allMatch(image -> image[node] >= node))
                .toArray();
        imageLength = Matrix.wholeTiles(orbits.length) * cells;
        places = new int[cube];
        for (int image = 0; image < images; image++) {
            for (int orbit = 0; orbit < orbits.length; orbit++) {
                places[moved[image][orbits[orbit]]] = image * imageLength + orbit * cells;
            }
        }
        patterns = new int[images][];
        Arrays.setAll(patterns, character -> withCharacter(basis, mirrors, character));
        toPatterns = new Matrix[images];
        Arrays.setAll(toPatterns, c -> Matrix.zeros(arithmetic, patterns[c].length, orbits.length));
        toNodes = new Matrix[images];
        Arrays.setAll(toNodes, c -> Matrix.zeros(arithmetic, orbits.length, patterns[c].length));
        nodes = arithmetic.array(images * imageLength);
        folded = arithmetic.array(images * imageLength);
        characters = new Matrix[images];
        Arrays.setAll(characters, c -> new Matrix(folded, c * imageLength, cells));
        selected = Matrix.zeros(arithmetic, basis.rank(), cells);
    }

    /** A character has a bit for each of the mirrors 1, 2 and 4 in which its patterns are odd. */
    private static int[] withCharacter(MultipoleBasis basis, int[] mirrors, int character) {
        IntStream patterns = IntStream.iterate(basis.rank() - 1, pattern -> pattern >= 0, pattern -> pattern - 1);
        for (int bit = 1; bit < mirrors.length; bit *= 2) {
            int mirror = mirrors[bit];
            int sign = (character & bit) == 0 ? 1 : -1;
            patterns = patterns.filter(pattern -> basis.sign(pattern, mirror) == sign);
        }
        return patterns.toArray();
    }

    /** Takes the patterns' {@linkplain MultipoleBasis#potentials potentials} for the present shape of the cell. */
    void setPatterns(double[] potentials) {
        for (int c = 0; c < images; c++) {
            for (int p = 0; p < patterns[c].length; p++) {
                for (int orbit = 0; orbit < orbits.length; orbit++) {
                    double value = potentials[patterns[c][p] * cube + orbits[orbit]];
                    toPatterns[c].set(p, orbit, value);
                    toNodes[c].set(orbit, p, value);
                }
            }
        }
    }

    /** Compresses the modified charges of a range of slots. Each slot has a row of the multipoles. */
    void compress(int fromSlot, int toSlot, RealArray charges, Matrix multipoles) {
        for (int first = fromSlot; first < toSlot; first += cells) {
            int count = Math.min(cells, toSlot - first);
            for (int cell = 0; cell < count; cell++) {
                nodes.spread(cell, places, charges, (first + cell) * stride);
            }
            fold(nodes);
            for (int c = 0; c < images; c++) {
                selected.setProduct(patterns[c].length, cells, orbits.length, toPatterns[c], characters[c]);
                for (int cell = 0; cell < count; cell++) {
                    for (int p = 0; p < patterns[c].length; p++) {
                        multipoles.set(first + cell, patterns[c][p], selected.get(p, cell));
                    }
                }
            }
        }
    }

    /**
     * The adjoint: writes the potentials at the nodes of a range of slots.
     *
     * @param compressed the cells' compressed local expansions, {@code apart} apart from index 0 on
     */
    void expand(int fromSlot, int toSlot, double[] compressed, int apart, RealArray locals) {
        for (int first = fromSlot; first < toSlot; first += cells) {
            int count = Math.min(cells, toSlot - first);
            for (int c = 0; c < images; c++) {
                for (int p = 0; p < patterns[c].length; p++) {
                    int from = (first - fromSlot) * apart + patterns[c][p];
                    for (int cell = 0; cell < count; cell++) {
                        selected.set(p, cell, compressed[from + cell * apart]);
                    }
                }
                if (patterns[c].length == 0) {
                    folded.fill(c * imageLength, imageLength, 0);
                } else {
                    characters[c].setProduct(orbits.length, cells, patterns[c].length, toNodes[c], selected);
                }
            }
            fold(folded);
            for (int cell = 0; cell < count; cell++) {
                folded.collect(cell, places, locals, (first + cell) * stride);
            }
        }
    }

    /** Writes the Walsh–Hadamard transform over the images to {@link #folded}. Every cell has at least two images. */
    private void fold(RealArray source) {
        for (int bit = 1; bit < images; bit *= 2) {
            for (int image = 0; image < images; image++) {
                if ((image & bit) == 0) {
                    int low = image * imageLength;
                    int high = (image + bit) * imageLength;
                    folded.butterfly(imageLength, 1, bit == 1 ? source : folded, low, high, low, high);
                }
            }
        }
    }
}
