package org.ankh.near;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.domain.Morton;
import org.ankh.model.Lattice;

/**
 * A box of leaves aligned to the global grid, with their forward neighbours, laid out as rows. Every periodic image of
 * a leaf has a slot of its own in the box. Slots are ordered by x, then y, then z, so the neighbours of a leaf in one
 * column along z are consecutive rows.
 */
final class Tile {
    private final int[] sides = new int[3];
    private final int[] corner = new int[3];
    private final double[] centre = new double[3];
    private final double[][] shifts = new double[3][0];
    private int reach;
    private int[] sources = new int[0];
    private int[] slotLeaves = new int[0];
    private int[] slotStarts = new int[0];

    /**
     * The low bits of a Morton key that number the leaves of a tile. Larger tiles copy less halo per leaf, and smaller
     * ones give a small grid enough items for several threads.
     */
    static int bits(Grid grid) {
        int log = 63 - Long.numberOfLeadingZeros(grid.cells());
        return grid.cells() <= 8 ? 0 : Math.max(3, Math.min(6, log - 4));
    }

    /** Lays out the tile that has the own leaves {@code first} up to {@code end}. */
    void select(Leaves leaves, Lattice edges, int first, int end) {
        frame(leaves, leaves.key(first));
        int slots = sides[0] * sides[1] * sides[2];
        if (slotLeaves.length < slots) {
            slotLeaves = new int[slots];
            slotStarts = new int[slots + 1];
        }
        Arrays.fill(slotLeaves, KeyIndex.ABSENT);
        for (int leaf = first; leaf < end; leaf++) {
            markHalfShell(slot(leaves.key(leaf)));
        }
        int slot = 0;
        for (int x = 0; x < sides[0]; x++) {
            for (int y = 0; y < sides[1]; y++) {
                for (int z = 0; z < sides[2]; z++, slot++) {
                    slotStarts[slot + 1] = slotStarts[slot];
                    if (slotLeaves[slot] != KeyIndex.ABSENT) {
                        append(leaves, edges, slot, x, y, z);
                    }
                }
            }
        }
    }

    private void frame(Leaves leaves, long key) {
        int bits = bits(leaves.grid());
        reach = leaves.reach();
        for (int axis = 0; axis < 3; axis++) {
            int side = 1 << (bits + axis) / 3;
            int behind = axis == 0 ? 0 : reach;
            corner[axis] = (Morton.coordinate(key, axis) & -side) - behind;
            sides[axis] = behind + side + reach;
            centre[axis] = behind + (side - 1) / 2.0;
        }
    }

    private void markHalfShell(int slot) {
        for (int column = 0; column < columns(); column++) {
            Arrays.fill(slotLeaves, firstSlot(slot, column), endSlot(slot, column), 0);
        }
    }

    private void append(Leaves leaves, Lattice edges, int slot, int x, int y, int z) {
        long key = leaves.grid().key(corner[0] + x, corner[1] + y, corner[2] + z);
        int leaf = key == Grid.OUTSIDE ? KeyIndex.ABSENT : leaves.find(key);
        if (leaf == KeyIndex.ABSENT) {
            return;
        }
        int from = slotStarts[slot];
        int to = from + leaves.population(leaf);
        if (to > sources.length) {
            sources = Arrays.copyOf(sources, 2 * to);
            for (int axis = 0; axis < 3; axis++) {
                shifts[axis] = Arrays.copyOf(shifts[axis], 2 * to);
            }
        }
        double shiftX = edges.cartesian(0, x - centre[0], y - centre[1], z - centre[2]);
        double shiftY = edges.cartesian(1, x - centre[0], y - centre[1], z - centre[2]);
        double shiftZ = edges.cartesian(2, x - centre[0], y - centre[1], z - centre[2]);
        for (int row = from, source = leaves.starts()[leaf]; row < to; row++, source++) {
            sources[row] = source;
            shifts[0][row] = shiftX;
            shifts[1][row] = shiftY;
            shifts[2][row] = shiftZ;
        }
        slotStarts[slot + 1] = to;
    }

    /** The slot of an own leaf. */
    int slot(long key) {
        int slot = 0;
        for (int axis = 0; axis < 3; axis++) {
            slot = slot * sides[axis] + Morton.coordinate(key, axis) - corner[axis];
        }
        return slot;
    }

    /** The number of columns along z in a half-shell. Column 0 starts with the leaf itself. */
    int columns() {
        return 2 * reach * (reach + 1) + 1;
    }

    /** The first slot of one column of a leaf's half-shell. */
    int firstSlot(int slot, int column) {
        return column == 0 ? slot : middle(slot, column) - reach;
    }

    /** The slot after the last of one column of a leaf's half-shell. */
    int endSlot(int slot, int column) {
        return middle(slot, column) + reach + 1;
    }

    private int middle(int slot, int column) {
        int dx = (column + reach) / (2 * reach + 1);
        int dy = column - dx * (2 * reach + 1);
        return slot + (dx * sides[1] + dy) * sides[2];
    }

    /** The first row of a slot. */
    int start(int slot) {
        return slotStarts[slot];
    }

    int rows() {
        return slotStarts[sides[0] * sides[1] * sides[2]];
    }

    /** For each row, its row in the rank's tables. */
    int[] sources() {
        return sources;
    }

    /** For each row, the centre of its leaf as seen from the centre of the tile. */
    double[] shifts(int axis) {
        return shifts[axis];
    }

    /** A distance from the centre that is well beyond every site. */
    double faraway(Lattice edges) {
        return 2 * (sides[0] * edges.length(0) + sides[1] * edges.length(1) + sides[2] * edges.length(2));
    }
}
