package org.ankh.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.ankh.model.Tally;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void everyItemOfEveryLoopRunsOnce() {
        try (Workers workers = new Workers(4)) {
            for (int rows = 0; rows < 500; rows++) {
                AtomicIntegerArray runs = new AtomicIntegerArray(rows);
                workers.forRanges(
                        rows, 7, (worker, from, to) -> IntStream.range(from, to).forEach(runs::incrementAndGet));
                assertThat(IntStream.range(0, rows).allMatch(row -> runs.get(row) == 1))
                        .isTrue();
            }
        }
    }

    @Test
    void aFailureReachesTheCallerAndTheNextLoopRuns() {
        try (Workers workers = new Workers(3)) {
            assertThatThrownBy(() -> workers.forEach(100, (worker, item) -> {
                        if (item == 57) {
                            throw new OutOfMemoryError("item 57");
                        }
                    }))
                    .hasMessage("item 57");
            AtomicIntegerArray runs = new AtomicIntegerArray(1);
            workers.forEach(100, (worker, item) -> runs.incrementAndGet(0));
            assertThat(runs.get(0)).isEqualTo(100);
        }
    }

    @Test
    void talliesStartAtZeroAndAreAddedInTheOrderOfTheirStretches() {
        double[] terms = new SplittableRandom(5).doubles(1000, -1e9, 1e9).toArray();
        try (Workers workers = new Workers(3)) {
            for (int rows : new int[] {1000, 0, 37}) {
                Tally total = new Tally();
                workers.tally(rows, 1, total, (worker, from, to, own) -> own.addVirial(1, 2, terms[from]));
                assertThat(total.virial(1, 2))
                        .isEqualTo(Arrays.stream(terms, 0, rows).reduce(0, Double::sum));
            }
        }
    }
}
