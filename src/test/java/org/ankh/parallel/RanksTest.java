package org.ankh.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.model.Tally;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RanksTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 8, 13, 64})
    void collectivesAreRightAndTakeFewMessages(int size) {
        LocalCommunicator.run(size, communicator -> {
            Ranks ranks = new Ranks(communicator);
            int rank = ranks.rank();
            assertThat(ranks.sum(rank + 1)).isEqualTo(size * (size + 1) / 2.0);
            assertThat(ranks.max(-Math.abs(rank - size / 2))).isEqualTo(0);

            Tally tally = new Tally();
            tally.addEnergy(rank == 0 ? 1e20 : 0);
            tally.addEnergy(1);
            tally.addEnergy(rank == size - 1 ? -1e20 : 0);
            ranks.sum(tally);
            assertThat(tally.energy()).isEqualTo(size);

            Message message = new Message();
            IntStream.range(0, rank % 3).forEach(i -> message.put(rank));
            ranks.allGather(message);
            assertThat(Arrays.copyOf(message.values(), message.size()))
                    .isEqualTo(IntStream.range(0, size)
                            .flatMap(r -> IntStream.range(0, r % 3).map(i -> r))
                            .asDoubleStream()
                            .toArray());

            int[] sources = ranks.sourcesOf(
                    IntStream.range(0, size).filter(to -> sends(rank, to)).toArray());
            assertThat(sources)
                    .isEqualTo(IntStream.range(0, size)
                            .filter(from -> sends(from, rank))
                            .toArray());

            int rounds = Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
            assertThat(ranks.messages()).isLessThanOrEqualTo(5L * rounds);
            return rank;
        });
    }

    private static boolean sends(int from, int to) {
        return from != to && (3 * from + to) % 4 == 1;
    }
}
