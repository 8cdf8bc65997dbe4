package org.ankh.domain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The geometry of an M2L interaction list, or of part of one, arranged by the mirror planes that map it onto itself.
 * The FMM builds one operator for each set of mirror images.
 *
 * <p>The targets are the eight children of one parent, and the sources lie in a <em>window</em> of the children of the
 * 27 parents around it. The <em>place</em> of a child in the window is 8 × (9 x + 3 y + z) + octant, for the parent at
 * (x, y, z) from the window's corner. Every target meets every source that it does not touch.
 *
 * @param mirrors a group of reflections, each with a bit for x, y and z that says whether it reverses the axis. Entry a
 *     ^ b is the product of entries a and b
 * @param targets one place from each set of mirror images among the targets
 * @param sources one place from each such set among the sources
 */
public record Stencil(int[] mirrors, int[] targets, int[] sources) {
    /** The number of places in a window. */
    static final int WINDOW = 216;

    /** The number, among the 27, of the targets' own parent. */
    static final int MIDDLE = 13;

    /**
     * The stencils that together make the mutual or the full list. The mutual list has the parents that are
     * {@linkplain #forward forward}: a plane of nine, a row of three, and one more.
     *
     * @param cellMirrors the mirrors that map a cell onto itself
     */
    public static List<Stencil> of(boolean mutual, int[] cellMirrors) {
        if (!mutual) {
            return List.of(over(parent -> parent != MIDDLE, cellMirrors, 0));
        }
        return List.of(
                over(parent -> parent / 9 == 2, cellMirrors, 4),
                over(parent -> parent / 3 == 5, cellMirrors, 2),
                over(parent -> parent == MIDDLE + 1, cellMirrors, 1));
    }

    /**
     * The stencil of the children of some parents. It uses no mirror that reverses the axis with the bit {@code kept}.
     */
    private static Stencil over(IntPredicate parents, int[] cellMirrors, int kept) {
        List<Integer> group = new ArrayList<>(List.of(0));
        for (int mirror : cellMirrors) {
            if ((mirror & kept) == 0 && !group.contains(mirror)) {
                List.copyOf(group).forEach(known -> group.add(known ^ mirror));
            }
        }
        int[] mirrors = group.stream().mapToInt(Integer::intValue).toArray();
        return new Stencil(mirrors, orbits(parent -> parent == MIDDLE, mirrors), orbits(parents, mirrors));
    }

    private static int[] orbits(IntPredicate parents, int[] mirrors) {
        return IntStream.range(0, WINDOW)
                .filter(place -> parents.test(place / 8)
                        && Arrays.stream(mirrors).allMatch(mirror -> image(place, mirror) >= place))
                .toArray();
    }

    /** The mirror image of a place. */
    public static int image(int place, int mirror) {
        int parent = 0;
        for (int axis = 0; axis < 3; axis++) {
            int position = position(place, axis) / 2;
            parent = 3 * parent + ((mirror >> (2 - axis) & 1) == 0 ? position : 2 - position);
        }
        return 8 * parent + (place % 8 ^ mirror);
    }

    /** How many cells a source lies beyond a target along an axis. */
    public static int offset(int target, int source, int axis) {
        return position(source, axis) - position(target, axis);
    }

    /** Whether two places do not touch. */
    public static boolean separated(int target, int source) {
        return !Grid.within(1, offset(target, source, 0), offset(target, source, 1), offset(target, source, 2));
    }

    /** Whether a place's parent is at a {@linkplain Grid#forwardOffsets forward} offset. */
    static boolean forward(int place) {
        return place / 8 > MIDDLE;
    }

    private static int position(int place, int axis) {
        int parent = place / 8;
        return 2 * (axis == 0 ? parent / 9 : axis == 1 ? parent / 3 % 3 : parent % 3) + (place >> (2 - axis) & 1);
    }
}
