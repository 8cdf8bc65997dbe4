package org.ankh.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CountingSortTest {
    @Test
    void eachBucketHoldsItsItemsInTheirOrderWhateverTheArraysHeld() {
        int[] starts = new int[12];
        int[] order = new int[50];
        for (int count = 50; count >= 0; count--) {
            int[] keys = new SplittableRandom(count).ints(50, -2, 11).toArray();
            CountingSort.sort(keys, count, starts, order);
            assertThat(starts[0]).isZero();
            for (int key = 0; key < 11; key++) {
                int wanted = key;
                assertThat(Arrays.copyOfRange(order, starts[key], starts[key + 1]))
                        .containsExactly(IntStream.range(0, count)
                                .filter(item -> keys[item] == wanted)
                                .toArray());
            }
        }
    }
}
