package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ankh.comm.Communicator;
import org.ankh.parallel.LocalCommunicator;

/**
 * Ranks that each fetch only their atoms' surroundings, against one rank that has all atoms. The indices are sparse and
 * huge, bonds form rings and repeat, and frames and explicit pairs name atoms that no bond leads to.
 */
class RandomForceFieldTest {
    private static final int SIDE = 5;
    private static final int ATOMS = SIDE * SIDE * SIDE;
    private static final double SPACING = 2.4;

    @Property(seed = "1", tries = 8)
    void anyRanksGiveTheValuesOfOne(@ForAll long seed, @ForAll @IntRange(min = 2, max = 6) int ranks) {
        double[] expected = compute(seed, LocalCommunicator.single());
        for (double[] found : LocalCommunicator.run(ranks, communicator -> compute(seed, communicator))) {
            assertThat(found).containsExactly(expected, within(1e-5));
        }
    }

    private static double[] compute(long seed, Communicator ranks) {
        Random random = new Random(seed);
        long[] indices = random.longs(ATOMS, 0, 1L << 53).toArray();
        double[] jitter = random.doubles(3 * ATOMS, 0, 0.4).toArray();
        int[] passed = share(random, ranks);
        double[] positions = new double[3 * passed.length];
        Arrays.setAll(positions, i -> SPACING * layer(passed[i / 3], i % 3) + jitter[3 * passed[i / 3] + i % 3]);
        Atoms atoms = Atoms.of(
                positions,
                Arrays.stream(passed).mapToLong(atom -> indices[atom]).toArray());
        ForceField forceField = link(describe(random, indices, share(random, ranks)), random, indices, ranks);
        Box box = Box.rectangular(SIDE * SPACING, SIDE * SPACING, SIDE * SPACING);
        Solver.Builder builder =
                Solver.builder().communicator(ranks).method(Method.EWALD).tolerance(1e-8);
        try (ForceFieldSolver solver = builder.planEnergy(forceField, box, atoms)) {
            ForceFieldResult result = solver.energy(box, atoms, new ForceFieldResult());
            return new double[] {result.permanent(), result.polarization()};
        }
    }

    /** Every rank draws the same numbers, however many ranks there are. */
    private static int[] share(Random random, Communicator ranks) {
        return IntStream.range(0, ATOMS)
                .filter(atom -> random.nextInt(60) % ranks.size() == ranks.rank())
                .toArray();
    }

    private static int layer(int atom, int axis) {
        return atom / (int) Math.pow(SIDE, axis) % SIDE;
    }

    private static ForceField.Builder describe(Random random, long[] indices, int[] own) {
        double[] moments = random.doubles(4 * ATOMS, -0.2, 0.2).toArray();
        int[] offsets = random.ints(ATOMS, 1, ATOMS / 3).toArray();
        double[] dipoles = new double[3 * own.length];
        long[] frameAtoms = new long[dipoles.length];
        Arrays.setAll(dipoles, i -> moments[4 * own[i / 3] + 1 + i % 3]);
        Arrays.setAll(frameAtoms, i -> indices[(own[i / 3] + (1 + i % 3) * offsets[own[i / 3]]) % ATOMS]);
        return ForceField.builder(
                        Arrays.stream(own).mapToLong(atom -> indices[atom]).toArray())
                .charges(Arrays.stream(own)
                        .mapToDouble(atom -> moments[4 * atom])
                        .toArray())
                .dipoles(dipoles)
                .frames(
                        Arrays.stream(own)
                                .mapToObj(atom -> LocalFrame.values()[atom % 6])
                                .toArray(LocalFrame[]::new),
                        frameAtoms)
                .polarizabilities(
                        Arrays.stream(own)
                                .mapToDouble(atom -> 0.2 + 0.1 * (atom % 3))
                                .toArray(),
                        Arrays.stream(own).mapToDouble(atom -> 0.39).toArray())
                .groups(Arrays.stream(own).mapToLong(atom -> atom / SIDE).toArray())
                .scales(Scaling.PERMANENT, 0, 0.2, 0.4, 0.8)
                .scales(Scaling.DIRECT, 0, 0.3, 0.6, 0.9)
                .scales(Scaling.MUTUAL, 0.9, 0.8, 1, 0.7);
    }

    private static ForceField link(ForceField.Builder builder, Random random, long[] indices, Communicator ranks) {
        for (int axis : List.of(0, 0, 1, 2)) {
            for (int atom : share(random, ranks)) {
                if (layer(atom, axis) < SIDE - 1 && (axis == 0 || indices[atom] % 7 == axis)) {
                    builder.bonds(new long[] {indices[atom], indices[atom + (int) Math.pow(SIDE, axis)]});
                }
            }
        }
        for (int atom : share(random, ranks)) {
            int other = (atom + 1 + (int) (indices[atom] % (ATOMS - 1))) % ATOMS;
            builder.scaledPairs(new long[] {indices[atom], indices[other]}, new double[] {(atom + other) % 5 / 5.0});
        }
        return builder.build();
    }
}
