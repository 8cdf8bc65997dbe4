package org.ankh.near;

import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.domain.Morton;
import org.ankh.kernel.PairKernel;
import org.ankh.kernel.ScaledColumns;
import org.ankh.model.Lattice;

/**
 * One thread's piece of the near field: this rank's leaves in one block of up to 4 × 4 × 4 leaves of the grid, with
 * their forward neighbours. {@link TileSum} copies their sites into a kernel, as consecutive <em>rows</em>.
 *
 * <p>The leaves lie in a box of <em>slots</em>, in which every periodic image of a leaf has its own slot. Slots are
 * ordered by x, then y, then z, so a leaf's neighbours in one column along z are consecutive rows. Positions are
 * measured from the centre of the block, which does not depend on which leaves a rank owns.
 */
final class Tile {
    private final int[] corner = new int[3];
    private final int[] sides = new int[3];

    /** The centre of the block, in leaves from the corner of the box. */
    private final double[] centre = new double[3];

    private final double[] shifts = new double[ScaledColumns.MOST];
    private int reach;
    private int slots;
    private int[] slotSources = new int[0];
    private int[] slotStarts = new int[1];
    private int[] columnSlots = new int[0];

    /**
     * The low bits of a Morton key that number the leaves of a block. Larger blocks copy less halo per leaf, and
     * smaller ones give a small grid enough items for several threads.
     */
    static int bits(Grid grid) {
        int log = 63 - Long.numberOfLeadingZeros(grid.cells());
        return grid.cells() <= 8 ? 0 : Math.max(3, Math.min(6, log - 3));
    }

    /** Lays out the tile of the own leaves {@code first} up to {@code end}. */
    void select(Leaves leaves, int first, int end) {
        reach = leaves.reach();
        for (int axis = 0; axis < 3; axis++) {
            frame(leaves, first, end, axis);
        }
        slots = sides[0] * sides[1] * sides[2];
        if (slotSources.length < slots) {
            slotSources = new int[slots];
            slotStarts = new int[slots + 1];
        }
        for (int slot = 0; slot < slots; slot += sides[2]) {
            findColumn(leaves, slot);
        }
        findHalfShell();
    }

    private void frame(Leaves leaves, int first, int end, int axis) {
        int low = Integer.MAX_VALUE;
        int high = 0;
        for (int leaf = first; leaf < end; leaf++) {
            int coordinate = Morton.coordinate(leaves.key(leaf), axis);
            low = Math.min(low, coordinate);
            high = Math.max(high, coordinate);
        }
        int block = 1 << ((bits(leaves.grid()) + axis) / 3);
        corner[axis] = axis == 0 ? low : low - reach;
        sides[axis] = high + reach + 1 - corner[axis];
        centre[axis] = (low & -block) + (block - 1) / 2.0 - corner[axis];
    }

    private void findColumn(Leaves leaves, int firstSlot) {
        int x = corner[0] + firstSlot / sides[2] / sides[1];
        int y = corner[1] + firstSlot / sides[2] % sides[1];
        for (int z = 0, slot = firstSlot; z < sides[2]; z++, slot++) {
            long key = leaves.grid().key(x, y, corner[2] + z);
            int leaf = key == Grid.OUTSIDE ? KeyIndex.ABSENT : leaves.find(key);
            boolean absent = leaf == KeyIndex.ABSENT;
            slotSources[slot] = absent ? 0 : leaves.starts()[leaf];
            slotStarts[slot + 1] = slotStarts[slot] + (absent ? 0 : leaves.population(leaf));
        }
    }

    /** The columns of a half-shell are (0, 0), (0, 1) to (0, reach), and then every y for each positive x. */
    private void findHalfShell() {
        int width = 2 * reach + 1;
        if (columnSlots.length != reach * (width + 1) + 1) {
            columnSlots = new int[reach * (width + 1) + 1];
        }
        for (int column = 0; column < columnSlots.length; column++) {
            int dx = (column + reach) / width;
            columnSlots[column] = (dx * sides[1] + column - dx * width) * sides[2];
        }
    }

    /** Copies the sites to a kernel, each shifted by the centre of its slot. */
    void load(PairKernel kernel, ScaledColumns sites, Lattice edges, double lengthScale) {
        kernel.begin(rows());
        for (int slot = 0; slot < slots; slot += sides[2]) {
            loadColumn(kernel, sites, edges, slot);
        }
        double diameter = sides[0] * edges.length(0) + sides[1] * edges.length(1) + sides[2] * edges.length(2);
        kernel.pad(4 * diameter * lengthScale);
    }

    private void loadColumn(PairKernel kernel, ScaledColumns sites, Lattice edges, int firstSlot) {
        int x = firstSlot / sides[2] / sides[1];
        int y = firstSlot / sides[2] % sides[1];
        for (int z = 0, slot = firstSlot; z < sides[2]; z++, slot++) {
            for (int axis = 0; axis < 3; axis++) {
                shifts[axis] = edges.cartesian(axis, x - centre[0], y - centre[1], z - centre[2]);
            }
            kernel.load(sites, shifts, slotSources[slot], slotStarts[slot], population(slot));
        }
    }

    /** Adds a kernel's results to the rows that its sites came from. */
    void unload(PairKernel kernel, ScaledColumns results) {
        for (int slot = 0; slot < slots; slot++) {
            kernel.unload(results, slotSources[slot], slotStarts[slot], population(slot));
        }
    }

    /** The slot of an own leaf. */
    int slot(long key) {
        int slot = 0;
        for (int axis = 0; axis < 3; axis++) {
            slot = slot * sides[axis] + Morton.coordinate(key, axis) - corner[axis];
        }
        return slot;
    }

    int population(int slot) {
        return slotStarts[slot + 1] - slotStarts[slot];
    }

    /** The number of columns along z in a half-shell. Column 0 starts with the leaf itself. */
    int columns() {
        return columnSlots.length;
    }

    /** The first row of one column of a leaf's half-shell. */
    int firstRow(int slot, int column) {
        return slotStarts[column == 0 ? slot : slot + columnSlots[column] - reach];
    }

    /** The first row of the leaf that lies at an offset from the leaf in a slot. */
    int firstRow(int slot, int dx, int dy, int dz) {
        return slotStarts[slot + (dx * sides[1] + dy) * sides[2] + dz];
    }

    /** The row after the last of one column of a leaf's half-shell. */
    int endRow(int slot, int column) {
        return slotStarts[slot + columnSlots[column] + reach + 1];
    }

    int rows() {
        return slotStarts[slots];
    }
}
