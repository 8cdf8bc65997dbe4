package org.ankh.fmm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.model.Lattice;

/**
 * One of the 48 symmetries of a cube. The symmetries that a grid's cell has make many M2L operators equal, so only a
 * few are computed. Coordinate a of a point's image is {@code sign(a)} times the point's coordinate {@code source(a)}.
 *
 * @param permutation the index of the permutation of the axes
 * @param flips a bit for each of x, y and z that is reversed, with x highest
 */
record CellSymmetry(int permutation, int flips) {
    private static final int[][] PERMUTATIONS = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

    /**
     * The symmetries that map a cell onto itself, the identity first: 48 for a cube, 8 for a rectangular box, and 2 for
     * a triclinic cell.
     */
    static List<CellSymmetry> of(Lattice edges) {
        return IntStream.range(0, 48)
                .mapToObj(i -> new CellSymmetry(i / 8, i % 8))
                .filter(symmetry -> symmetry.preserves(edges))
                .toList();
    }

    /** The symmetries of a cell that only reverse axes. */
    static List<CellSymmetry> mirrors(Lattice edges) {
        return of(edges).stream().filter(symmetry -> symmetry.permutation == 0).toList();
    }

    private boolean preserves(Lattice edges) {
        for (int i = 0; i < 9; i++) {
            int a = i / 3;
            int b = i % 3;
            double change = sign(a) * sign(b) * edges.metric(a, b) - edges.metric(source(a), source(b));
            if (Math.abs(change) > 1e-14 * edges.length(a) * edges.length(b)) {
                return false;
            }
        }
        return true;
    }

    private int source(int axis) {
        return PERMUTATIONS[permutation][axis];
    }

    private int sign(int axis) {
        return (flips >> (2 - axis) & 1) == 0 ? 1 : -1;
    }

    /** The {@link #image} of every point. */
    int[] images(int side) {
        int[] images = new int[side * side * side];
        Arrays.setAll(images, index -> image(index, side));
        return images;
    }

    /** The image of a point of a centred grid with {@code side} points along each axis, by index. */
    int image(int index, int side) {
        int[] coordinates = {index / (side * side), index / side % side, index % side};
        int image = 0;
        for (int axis = 0; axis < 3; axis++) {
            int coordinate = coordinates[source(axis)];
            image = image * side + (sign(axis) > 0 ? coordinate : side - 1 - coordinate);
        }
        return image;
    }
}
