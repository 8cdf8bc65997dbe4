package org.ankh.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The subdomains of a grid without an octree, whose sides are no powers of two. */
class PartitionTest {
    @ParameterizedTest
    @CsvSource({"9, 9, 9, 2", "13, 11, 7, 3", "13, 13, 13, 4", "10, 30, 12, 7"})
    void theyAreEqualAndSplitFewColumns(int nx, int ny, int nz, int size) {
        Shape shape = new Shape(new Grid(nx, ny, nz, true), 0, 1, 0);
        long[] keys = IntStream.range(0, nx * ny * nz)
                .mapToLong(leaf -> Morton.key(leaf / nz / ny, leaf / nz % ny, leaf % nz))
                .sorted()
                .toArray();
        List<Partition> found = LocalCommunicator.run(size, ranks -> {
            long[] own = ranks.rank() == 0 ? keys : new long[0];
            long[] populations = new long[own.length];
            Arrays.fill(populations, 10);
            return new Balancer(1, 1).partition(new Ranks(ranks), shape, own, populations);
        });
        Partition partition = found.get(size - 1);
        for (int rank = 0; rank < size; rank++) {
            int owner = rank;
            long leaves = Arrays.stream(keys)
                    .filter(key -> partition.owns(owner, key))
                    .count();
            assertThat(Math.abs(leaves - (double) keys.length / size)).isLessThanOrEqualTo(1);
        }
        long split = IntStream.range(0, nx * ny)
                .filter(column -> partition.owner(Morton.key(column / ny, column % ny, 0))
                        != partition.owner(Morton.key(column / ny, column % ny, nz - 1)))
                .count();
        assertThat(split).isLessThan(size);
    }

    @Test
    void keysAreCountedRightlyWhereEmptyRanksRepeatACut() {
        long[] cuts = {3, 3, 3, 8, 9, 9};
        for (long key = 0; key < 12; key++) {
            long limit = key;
            assertThat(Partition.countBelow(cuts, key))
                    .isEqualTo(Arrays.stream(cuts).filter(cut -> cut < limit).count());
        }
        assertThat(Partition.countBelow(new long[0], 5)).isZero();
    }
}
