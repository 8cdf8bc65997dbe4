package org.ankh.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseExchangeTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7})
    void eachIndexGetsItsKeepersAnswerEvenIfItRepeatsOrARankAsksNothing(int size) {
        LocalCommunicator.run(size, communicator -> {
            Ranks ranks = new Ranks(communicator);
            long[] indices = new SplittableRandom(ranks.rank())
                    .longs(ranks.rank() == 1 ? 0 : 60, 0, 40)
                    .toArray();
            LongFunction<Message> replies = SparseExchange.lookUp(
                    ranks,
                    Arrays.stream(indices),
                    index -> (int) (index % size),
                    (reply, index) -> reply.putText("Å".repeat((int) index)).put(ranks.rank()));
            for (long index : indices) {
                assertThat(replies.apply(index).nextText()).isEqualTo("Å".repeat((int) index));
                assertThat(replies.apply(index).nextInt()).isEqualTo(index % size);
            }
            assertThat(Arrays.stream(indices)
                            .anyMatch(index -> replies.apply(index).hasNext()))
                    .isFalse();
            return 0;
        });
    }
}
