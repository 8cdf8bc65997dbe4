package org.ankh.solver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.ankh.comm.Communicator;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Moments;

/** A Tinker system of multipoles, written out again as the plain arrays of an MD code. */
record Transcript(Topology topology, Box box, double[] positions, List<int[]> bonds) {
    static Transcript of(Path coordinates) {
        try (SystemFile file = SystemFile.open(coordinates)) {
            List<int[]> bonds = new ArrayList<>();
            for (String line : Files.readAllLines(coordinates)) {
                String[] words = line.strip().split(" +");
                for (int i = 6; i < words.length && words[1].matches("[A-Z]"); i++) {
                    bonds.add(new int[] {Integer.parseInt(words[0]) - 1, Integer.parseInt(words[i]) - 1});
                }
            }
            return new Transcript(file.unit().topology(), file.box(), file.positions(), bonds);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    int atoms() {
        return topology.atoms();
    }

    /** Everything of some atoms but their bonds and pairs. */
    ForceField.Builder describe(ForceField.Builder builder, int[] own, LongUnaryOperator index) {
        PermanentMoments term = topology.terms().get(0);
        PolarizationModel model = topology.polarization();
        Adjacency frames = term.frameAtoms();
        long[] frameAtoms = new long[3 * own.length];
        Arrays.setAll(frameAtoms, i -> {
            int entry = frames.start(own[i / 3]) + i % 3;
            return entry < frames.end(own[i / 3]) ? index.applyAsLong(frames.atom(entry)) : -1;
        });
        return builder.charges(moments(own, 0, 1))
                .dipoles(moments(own, Moments.DIPOLE, 3))
                .quadrupoles(moments(own, Moments.QUADRUPOLE, 6))
                .frames(Arrays.stream(own).mapToObj(atom -> term.frame(atom)).toArray(LocalFrame[]::new), frameAtoms)
                .polarizabilities(
                        Arrays.stream(own)
                                .mapToDouble(atom -> model.of(atom).alpha())
                                .toArray(),
                        Arrays.stream(own)
                                .mapToDouble(atom -> model.of(atom).damping().thole())
                                .toArray());
    }

    private double[] moments(int[] own, int first, int width) {
        return IntStream.range(0, width * own.length)
                .mapToDouble(i -> topology.terms().get(0).moment(own[i / width], first + i % width))
                .toArray();
    }

    /** The bonds that some atoms list. */
    long[] bonds(IntPredicate listing, LongUnaryOperator index) {
        return bonds.stream()
                .filter(bond -> listing.test(bond[0]))
                .flatMapToInt(Arrays::stream)
                .asLongStream()
                .map(index)
                .toArray();
    }

    /** Adds every scaled pair one by one, from both of its atoms. */
    ForceField.Builder withExplicitPairs(ForceField.Builder builder) {
        Adjacency links = topology.partners().links();
        for (int atom = 0; atom < atoms(); atom++) {
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                PairScales scales = topology.partners().scales(entry);
                builder.scaledPairs(
                        new long[] {atom, links.atom(entry)},
                        new double[] {scales.multipole()},
                        new double[] {scales.d()},
                        new double[] {scales.p()},
                        new double[] {scales.mutual()});
            }
        }
        return builder;
    }

    /** The positions of some atoms, each in an image of its own. */
    static double[] scattered(Box box, double[] all, int[] own, Random random) {
        double[] vectors = box.vectors();
        double[] positions = new double[3 * own.length];
        for (int row = 0; row < own.length; row++) {
            int[] cells = random.ints(vectors.length / 3, -2, 3).toArray();
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * row + axis] = all[3 * own[row] + axis];
                for (int vector = 0; vector < cells.length; vector++) {
                    positions[3 * row + axis] += cells[vector] * vectors[3 * vector + axis];
                }
            }
        }
        return positions;
    }

    /** A rank's share of a random deal that is the same on all. One rank gets nothing. */
    static int[] deal(int atoms, Communicator ranks, long seed) {
        Random random = new Random(seed);
        List<Integer> order = new ArrayList<>(IntStream.range(0, atoms).boxed().toList());
        Collections.shuffle(order, random);
        int idle = random.nextInt(ranks.size());
        return order.stream()
                .mapToInt(Integer::intValue)
                .filter(atom ->
                        (idle + 1 + random.nextInt(Math.max(1, ranks.size() - 1))) % ranks.size() == ranks.rank())
                .toArray();
    }
}
