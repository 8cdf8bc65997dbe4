package org.ankh.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StopwatchTest {
    @Test
    void theMedianIgnoresASlowFirstEvaluation() {
        assertThat(median(90, 3, 1).seconds()).isEqualTo(3);
        assertThat(median(90, 3, 1, 2).seconds()).isEqualTo(2.5);
    }

    @Test
    void theCountsAreThoseOfTheLastEvaluation() {
        assertThat(median(90, 3, 1).messages()).isEqualTo(1);
    }

    private static RankCost median(double... seconds) {
        return Stopwatch.median(DoubleStream.of(seconds)
                .mapToObj(time -> RankCost.of(1, time, Map.of(), Map.of("messages", (long) time)))
                .toList());
    }
}
