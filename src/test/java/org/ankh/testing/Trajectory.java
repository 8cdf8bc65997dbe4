package org.ankh.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ankh.model.Moments;
import org.ankh.model.Table;

/**
 * Frames of a generated system in motion. Its rigid molecules shake and rock about their places, and all drift
 * together through the cell, so that every frame meets a grid differently.
 */
public final class Trajectory {
    /** In Å along each axis, in radians, and in Å for each frame. */
    private static final double SHAKE = 0.08;

    private static final double ROCK = 0.1;
    private static final Point DRIFT = new Point(0.31, 0.17, 0.11);

    private Trajectory() {}

    public static List<TestSystem> of(TestSystem start, int frames, long seed) {
        Random random = new Random(seed);
        List<List<Integer>> molecules = molecules(start);
        List<TestSystem> all = new ArrayList<>();
        for (int frame = 0; frame < frames; frame++) {
            TestSystem moved = new TestSystem(
                    start.cell(),
                    new Table(3, start.atoms()),
                    start.kind(),
                    new Table(start.kind().columns(), start.atoms()),
                    start.excluded());
            for (List<Integer> atoms : molecules) {
                move(start, atoms, DRIFT.times(frame).plus(Point.gaussian(random, SHAKE)), random, moved);
            }
            all.add(moved);
        }
        return all;
    }

    /** The sets of rows that excluded pairs join. */
    private static List<List<Integer>> molecules(TestSystem system) {
        int[] lowest = new int[system.atoms()];
        Arrays.setAll(lowest, row -> row);
        for (boolean changed = true; changed; ) {
            changed = false;
            for (TestSystem.Pair pair : system.excluded()) {
                changed |= lowest[pair.first()] != lowest[pair.second()];
                lowest[pair.first()] = Math.min(lowest[pair.first()], lowest[pair.second()]);
                lowest[pair.second()] = lowest[pair.first()];
            }
        }
        Map<Integer, List<Integer>> byLowest = new TreeMap<>();
        for (int row = 0; row < lowest.length; row++) {
            byLowest.computeIfAbsent(lowest[row], absent -> new ArrayList<>()).add(row);
        }
        return List.copyOf(byLowest.values());
    }

    private static void move(TestSystem start, List<Integer> atoms, Point shift, Random random, TestSystem moved) {
        Point pivot = point(start.positions(), 0, atoms.get(atoms.size() / 2));
        Point axis = Point.gaussian(random, 1).unit();
        // Large molecules rock less, so that their ends stay clear of their neighbours.
        double angle = ROCK * random.nextGaussian() * Math.min(1, 3.0 / atoms.size());
        Point[] images = {new Point(1, 0, 0), new Point(0, 1, 0), new Point(0, 0, 1)};
        Arrays.setAll(images, i -> images[i].rotated(axis, Math.cos(angle), Math.sin(angle)));
        for (int row : atoms) {
            Point arm = point(start.positions(), 0, row).minus(pivot);
            put(turned(images, arm).plus(pivot).plus(shift), moved.positions(), 0, row);
            moved.moments().column(0)[row] = start.moments().column(0)[row];
            if (start.kind() != Moments.CHARGES) {
                put(turned(images, point(start.moments(), Moments.DIPOLE, row)), moved.moments(), Moments.DIPOLE, row);
            }
            for (int term = 0; term < 81 && start.kind() == Moments.QUADRUPOLES; term++) {
                int a = term / 27;
                int b = term / 9 % 3;
                double part =
                        start.moments().column(Moments.QUADRUPOLE + Moments.symmetric(term / 3 % 3, term % 3))[row];
                moved.moments().column(Moments.QUADRUPOLE + Moments.symmetric(a, b))[row] +=
                        a <= b ? images[term / 3 % 3].get(a) * images[term % 3].get(b) * part : 0;
            }
        }
    }

    private static Point turned(Point[] images, Point vector) {
        return images[0]
                .times(vector.get(0))
                .plus(images[1].times(vector.get(1)))
                .plus(images[2].times(vector.get(2)));
    }

    private static Point point(Table table, int first, int row) {
        return new Point(table.column(first)[row], table.column(first + 1)[row], table.column(first + 2)[row]);
    }

    private static void put(Point point, Table table, int first, int row) {
        for (int axis = 0; axis < 3; axis++) {
            table.column(first + axis)[row] = point.get(axis);
        }
    }
}
