package org.ankh.forcefield.pairterm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ankh.solver.Box;
import org.ankh.solver.ForceField;

/**
 * Zigzag chains of six atoms on a jittered grid, as a test system for pair terms. Atom 6 m + k is atom k of chain m.
 *
 * @param vectors the periodic vectors: nine, six or no values
 * @param positions with each chain whole
 */
public record Chains(double[] vectors, double[] positions) {
    public static final int LENGTH = 6;

    private static final double[] SPACING = {8.6, 3.9, 3.5};

    /** The cell is sheared, and holds so many chains along each vector. */
    public static Chains of(int periods, int... counts) {
        Random random = new Random(counts[0] + 10L * counts[1]);
        double[] cell = {1, 0, 0, 0.3, 1, 0, -0.2, 0.1, 1};
        double[] positions = new double[3 * LENGTH * counts[0] * counts[1] * counts[2]];
        for (int i = 0; i < positions.length; i++) {
            int chain = i / 3 / LENGTH;
            int k = i / 3 % LENGTH;
            int[] at = {chain % counts[0], chain / counts[0] % counts[1], chain / counts[0] / counts[1]};
            positions[i] = new double[] {1.1 * k, 0.8 * (k % 2), 0}[i % 3] + 0.3 * random.nextDouble();
            for (int index = 0; index < 3; index++) {
                positions[i] += at[index] * SPACING[index] * cell[3 * index + i % 3];
            }
        }
        Arrays.setAll(cell, i -> cell[i] * SPACING[i / 3] * counts[i / 3]);
        return new Chains(Arrays.copyOf(cell, 3 * periods), positions);
    }

    public int atoms() {
        return positions.length / 3;
    }

    public Box box() {
        return vectors.length == 0 ? Box.open() : vectors.length == 6 ? Box.slab(vectors) : Box.of(vectors);
    }

    /** The number of bonds between two atoms of one chain, or −1. */
    public static int bondsApart(int first, int second) {
        return first / LENGTH == second / LENGTH ? Math.abs(first - second) : -1;
    }

    /** With the bonds, and no moments. */
    public ForceField.Builder forceField() {
        return ForceField.builder(atoms())
                .bonds(LongStream.range(0, atoms())
                        .filter(atom -> atom % LENGTH > 0)
                        .flatMap(atom -> LongStream.of(atom - 1, atom))
                        .toArray());
    }

    /** A value for each atom, repeated from chain to chain. */
    public double[] repeated(double... values) {
        return IntStream.range(0, atoms())
                .mapToDouble(atom -> values[atom % values.length])
                .toArray();
    }

    /** The positions with each atom in a random image of the cell, as a host might pass them. */
    public double[] scattered(Random random) {
        double[] moved = positions.clone();
        for (int i = 0; i < atoms() * vectors.length / 3; i++) {
            int times = random.nextInt(3) - 1;
            for (int axis = 0; axis < 3; axis++) {
                moved[3 * (i % atoms()) + axis] += times * vectors[3 * (i / atoms()) + axis];
            }
        }
        return moved;
    }

    /** With r[a] += strain × r[b] for the atoms and the cell. */
    public Chains strained(int a, int b, double strain) {
        Chains copy = new Chains(vectors.clone(), positions.clone());
        for (double[] values : new double[][] {copy.vectors, copy.positions}) {
            for (int at = 0; at < values.length; at += 3) {
                values[at + a] += strain * values[at + b];
            }
        }
        return copy;
    }

    /**
     * Frames that try a neighbour list. Small steps keep the list for a while. Then a chain jumps, the cell shrinks and
     * shears, and the last frame repeats.
     */
    public List<Chains> trajectory(Random random) {
        double[] velocities = random.doubles(positions.length, -0.07, 0.07).toArray();
        double[] jump = IntStream.range(0, positions.length)
                .mapToDouble(i -> i / 3 / LENGTH == 1 ? 4.1 : 0)
                .toArray();
        List<Chains> frames = new ArrayList<>(List.of(this));
        for (int step = 0; step < 30; step++) {
            Chains moved = frames.get(step).moved(step < 10 ? velocities : jump, step <= 10 ? 1 : 0);
            frames.add(step > 10 && step < 24 ? moved.strained(step % 2, 1, -0.04) : moved);
        }
        return frames;
    }

    /** With a multiple of some displacements added. */
    public Chains moved(double[] displacements, double factor) {
        double[] moved = positions.clone();
        Arrays.setAll(moved, i -> moved[i] + factor * displacements[i]);
        return new Chains(vectors, moved);
    }
}
