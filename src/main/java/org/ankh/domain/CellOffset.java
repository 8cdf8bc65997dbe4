package org.ankh.domain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One of the 316 offsets from an M2L target to its source: the cells do not touch, but their parents do. A family's
 * window holds the children of 27 parents, at 8 × (9 x + 3 y + z) + octant for the parent at (x, y, z) from its corner.
 */
public final class CellOffset {
    /** All of them, ordered by x, then y, then z. */
    public static final List<CellOffset> ALL = enumerate();

    /** Where a window has the family's own octants. */
    static final int OWN = 8 * 13;

    private final int[] steps;
    private final int[] full;
    private final int[] mutual;

    private CellOffset(int... steps) {
        this.steps = steps;
        full = findPlaces(false);
        mutual = findPlaces(true);
    }

    /** The offset along an axis, in cells. */
    public int along(int axis) {
        return steps[axis];
    }

    /** Pairs of the places in a window of a target and of its source. */
    int[] places(boolean mutualLists) {
        return mutualLists ? mutual : full;
    }

    /** Whether a place in a window belongs to a parent at a forward offset. */
    static boolean forward(int place) {
        int parent = place / 8;
        return Grid.forward(parent / 9 - 1, parent / 3 % 3 - 1, parent % 3 - 1);
    }

    private int[] findPlaces(boolean forwardOnly) {
        int[] places = new int[16];
        int count = 0;
        for (int octant = 0; octant < 8; octant++) {
            int parent = 0;
            int child = 0;
            boolean inside = true;
            for (int axis = 0; axis < 3; axis++) {
                int position = 2 + (octant >> (2 - axis) & 1) + steps[axis];
                inside &= position >= 0 && position < 6;
                parent = 3 * parent + position / 2;
                child = 2 * child + position % 2;
            }
            if (inside && (!forwardOnly || forward(8 * parent))) {
                places[count++] = OWN + octant;
                places[count++] = 8 * parent + child;
            }
        }
        return Arrays.copyOf(places, count);
    }

    private static List<CellOffset> enumerate() {
        List<CellOffset> offsets = new ArrayList<>();
        for (int i = 0; i < 343; i++) {
            int x = i / 49 - 3;
            int y = i / 7 % 7 - 3;
            int z = i % 7 - 3;
            if (!Grid.within(1, x, y, z)) {
                offsets.add(new CellOffset(x, y, z));
            }
        }
        return List.copyOf(offsets);
    }
}
