package org.ankh.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every pair of occupied leaves, with every image, must fall to exactly one of the near field, M2L, a block or the
 * roots.
 */
@Tag("slow")
class CountingTest {
    private static final int[][] MIRRORS = {{0, 1, 2, 3, 4, 5, 6, 7}, {0, 2, 5, 7}, {0, 7}};

    static Stream<Arguments> cases() {
        return Stream.of(
                Arguments.of(new Shape(new Grid(4, 4, 4, true), 2, 1, 0), 1.0),
                Arguments.of(new Shape(new Grid(2, 2, 6, true), 1, 1, 0), 1.0),
                Arguments.of(new Shape(new Grid(12, 4, 8, true), 2, 1, 0), 0.2),
                Arguments.of(new Shape(new Grid(16, 16, 24, false), 3, 1, 0), 0.02),
                Arguments.of(new Shape(new Grid(32, 32, 32, true), 5, 1, 0), 0.0002),
                Arguments.of(new Shape(new Grid(1, 2, 3, true), 0, 2, 0), 1.0),
                Arguments.of(new Shape(new Grid(4, 4, 8, true), 2, 1, 8), 0.9),
                Arguments.of(new Shape(new Grid(6, 4, 6, true), 1, 1, 4), 0.8),
                Arguments.of(new Shape(new Grid(8, 4, 12, false), 2, 1, 8), 0.7));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyPairAndImageIsCoveredOnce(Shape shape, double occupancy) {
        Grid grid = shape.grid();
        Random random = new Random(grid.cells());
        long[] keys = IntStream.range(0, (int) grid.cells())
                .filter(cell -> random.nextDouble() < occupancy)
                .mapToLong(cell ->
                        Morton.key(cell / (grid.ny() * grid.nz()), cell / grid.nz() % grid.ny(), cell % grid.nz()))
                .sorted()
                .toArray();
        for (int size = 1; size <= 9; size++) {
            List<Subdomain> subdomains =
                    LocalCommunicator.run(size, communicator -> build(new Ranks(communicator), shape, keys));
            assertThat(subdomains.stream()
                            .mapToInt(subdomain -> subdomain.leaves().own())
                            .sum())
                    .isEqualTo(keys.length);
            if (shape.block() > 0 && size <= 3) {
                assertThat(subdomains)
                        .anyMatch(subdomain -> !subdomain.tree().blocks().isEmpty());
            }
            for (boolean mutual : new boolean[] {true, false}) {
                Ledger ledger = new Ledger(shape, keys);
                ledger.addRoots();
                for (Subdomain subdomain : subdomains) {
                    ledger.addNear(subdomain.leaves());
                    ledger.addBlocks(subdomain);
                    assertThat(ledger.addM2l(subdomain.tree(), mutual, MIRRORS[size % MIRRORS.length]))
                            .isEqualTo(subdomain.tree().pairs(mutual));
                }
                assertThat(Arrays.stream(ledger.counts)
                                .filter(count -> count != 1)
                                .count())
                        .as("%d ranks", size)
                        .isZero();
            }
        }
    }

    /** Each rank owns one cell above the leaves. All those cells interact, but only their 8 parents' owners talk. */
    @Test
    void aRankExchangesMultipolesWithTheNeighboursOfItsParentsOnly() {
        Shape shape = new Shape(new Grid(8, 8, 8, true), 2, 1, 0);
        List<Integer> messages = LocalCommunicator.run(64, communicator -> {
            Ranks ranks = new Ranks(communicator);
            long[] own =
                    LongStream.range(8L * ranks.rank(), 8L * ranks.rank() + 8).toArray();
            Partition partition = Partition.even(ranks, shape.grid(), own);
            return Subdomain.build(ranks, shape, partition, own)
                    .tree()
                    .links(false)
                    .messages();
        });
        for (int rank = 0; rank < messages.size(); rank++) {
            assertThat(messages.get(rank)).isEqualTo(rank % 8 == 0 ? 26 + 7 : 26);
        }
    }

    private static Subdomain build(Ranks ranks, Shape shape, long[] keys) {
        long[] passed = Arrays.stream(keys)
                .filter(key -> key % ranks.size() == ranks.rank())
                .toArray();
        Partition partition = new Balancer(50, 500)
                .partition(
                        ranks,
                        shape,
                        passed,
                        Arrays.stream(passed).map(key -> 1 + key % 7).toArray());
        return Subdomain.build(
                ranks,
                shape,
                partition,
                Arrays.stream(keys)
                        .filter(key -> partition.owner(key) == ranks.rank())
                        .toArray());
    }

    /** Counts how often each target leaf meets each image of each source leaf. */
    private static final class Ledger {
        final int[] counts;
        private final Shape shape;
        private final long[] keys;
        private final int layers;

        Ledger(Shape shape, long[] keys) {
            this.shape = shape;
            this.keys = keys;
            layers = shape.grid().periodic() ? 2 : 0;
            counts = new int[keys.length * keys.length * (int) Math.pow(2 * layers + 1, 3)];
        }

        void addNear(Leaves leaves) {
            for (int leaf = 0; leaf < leaves.own(); leaf++) {
                long key = leaves.key(leaf);
                add(0, key, key, new int[3], false);
                for (int[] offset : Grid.forwardOffsets(shape.reach())) {
                    int other = leaves.find(shape.grid().neighbour(key, offset[0], offset[1], offset[2]));
                    if (other >= 0) {
                        add(0, key, leaves.key(other), offset, true);
                    }
                }
            }
        }

        /** Reads the lists as M2L does, and returns their number of pairs. */
        long addM2l(EssentialTree tree, boolean mutual, int[] mirrors) {
            long pairs = 0;
            for (Stencil stencil : Stencil.of(mutual, mirrors)) {
                int[] targets = unfolded(stencil, stencil.targets());
                int[] sources = unfolded(stencil, stencil.sources());
                for (int height = 0; height < shape.depth(); height++) {
                    for (int family = 0; family < tree.families(height); family++) {
                        pairs += addFamily(tree, height, family, targets, sources, mutual);
                    }
                }
            }
            return pairs;
        }

        private int addFamily(
                EssentialTree tree, int height, int family, int[] targets, int[] sources, boolean mutual) {
            int[] targetSlots = new int[targets.length];
            int[] sourceSlots = new int[sources.length];
            tree.lookUp(height, family, targets, targetSlots);
            tree.lookUp(height, family, sources, sourceSlots);
            int pairs = 0;
            for (int i = 0; i < targets.length * sources.length; i++) {
                int t = i / sources.length;
                int s = i % sources.length;
                if (targetSlots[t] >= 0 && sourceSlots[s] >= 0 && Stencil.separated(targets[t], sources[s])) {
                    int[] offset = IntStream.range(0, 3)
                            .map(axis -> Stencil.offset(targets[t], sources[s], axis))
                            .toArray();
                    add(height, tree.octree().key(targetSlots[t]), tree.octree().key(sourceSlots[s]), offset, mutual);
                    pairs++;
                }
            }
            return pairs;
        }

        private static int[] unfolded(Stencil stencil, int[] places) {
            return Arrays.stream(places)
                    .flatMap(place -> Arrays.stream(stencil.mirrors()).map(mirror -> Stencil.image(place, mirror)))
                    .toArray();
        }

        void addBlocks(Subdomain subdomain) {
            for (Block block : subdomain.tree().blocks()) {
                Grid box = block.box();
                List<Long> members = new ArrayList<>();
                for (int i = 0; i < box.cells(); i++) {
                    long key = block.key(i / (box.ny() * box.nz()), i / box.nz() % box.ny(), i % box.nz());
                    if (subdomain.leaves().find(key) >= 0) {
                        assertThat(subdomain.leaves().find(key))
                                .isLessThan(subdomain.leaves().own());
                        members.add(key);
                    }
                }
                members.forEach(target -> members.forEach(source -> addIfSeparated(0, target, source, new int[3])));
            }
        }

        void addRoots() {
            long[] roots = Arrays.stream(keys)
                    .map(key -> key >> (3 * shape.depth()))
                    .distinct()
                    .toArray();
            int side = 2 * layers + 1;
            for (int i = 0; i < side * side * side; i++) {
                int[] image = {i / (side * side) - layers, i / side % side - layers, i % side - layers};
                Arrays.stream(roots)
                        .forEach(target -> Arrays.stream(roots)
                                .forEach(source -> addIfSeparated(shape.depth(), target, source, image)));
            }
        }

        private void addIfSeparated(int height, long target, long source, int[] image) {
            int[] offset = new int[3];
            Arrays.setAll(
                    offset,
                    axis -> Morton.coordinate(source, axis)
                            - Morton.coordinate(target, axis)
                            + image[axis] * (shape.grid().count(axis) >> height));
            if (!Grid.within(shape.reach(), offset[0], offset[1], offset[2])) {
                add(height, target, source, offset, false);
            }
        }

        /** Counts all the leaves of a target cell against those of the source's image at an offset from it. */
        private void add(int height, long target, long source, int[] offset, boolean bothWays) {
            int image = 0;
            int side = 2 * layers + 1;
            for (int axis = 0; axis < 3; axis++) {
                int shift = Morton.coordinate(target, axis) + offset[axis] - Morton.coordinate(source, axis);
                int count = shape.grid().count(axis) >> height;
                if (shift % count != 0 || Math.abs(shift / count) > layers) {
                    throw new AssertionError("the source is not at its offset");
                }
                image = image * side + shift / count + layers;
            }
            int images = side * side * side;
            for (int t = first(target, height); t < first(target + 1, height); t++) {
                for (int s = first(source, height); s < first(source + 1, height); s++) {
                    counts[(t * keys.length + s) * images + image]++;
                    counts[(s * keys.length + t) * images + images - 1 - image] += bothWays ? 1 : 0;
                }
            }
        }

        private int first(long cell, int height) {
            return Partition.countBelow(keys, cell << (3 * height));
        }
    }
}
