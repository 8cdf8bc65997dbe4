package org.ankh.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.ankh.model.InputException;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.report.OrderedGather;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollectivesTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    void aFailureOnSomeRanksStopsAllAndIsToldOnce() {
        List<Integer> statuses = run(
                5,
                context -> status(() -> context.failTogether(() -> {
                    if (context.ranks().rank() >= 3) {
                        throw new InputException("a.xyz: no such file");
                    }
                })));
        assertThat(statuses).containsOnly(Commands.REFUSED);
        assertThat(err.toString(UTF_8)).isEqualTo("ankh: error: rank 3: a.xyz: no such file\n");
    }

    @ParameterizedTest
    @CsvSource({"1, 5, 3", "7, 3, 1", "3, 65536, 4", "4, 150001, 3", "2, 200000, 2", "24, 600000, 1"})
    void scatteredAtomsArriveInOrderInBoundedPiecesAndInFewMessages(int ranks, int atoms, int width) {
        List<Long> shuffled = new ArrayList<>(LongStream.range(0, atoms).boxed().toList());
        Collections.shuffle(shuffled, new Random(ranks));
        DoubleStream.Builder received = DoubleStream.builder();
        List<Integer> messages = run(ranks, context -> {
            int rank = context.ranks().rank();
            long[] numbers = shuffled.subList(rank * atoms / ranks, (rank + 1) * atoms / ranks).stream()
                    .mapToLong(Long::longValue)
                    .toArray();
            double[] values = new double[width * numbers.length];
            Arrays.setAll(values, i -> width * numbers[i / width] + i % width);
            new OrderedGather(context.ranks(), atoms, numbers).stream(values, width, piece -> {
                assertThat(piece.length).isLessThanOrEqualTo(width * OrderedGather.PIECE);
                DoubleStream.of(piece).forEach(received);
            });
            return (int) context.ranks().messages();
        });
        assertThat(received.build().toArray())
                .isEqualTo(LongStream.range(0, (long) width * atoms)
                        .asDoubleStream()
                        .toArray());
        int rounds = Integer.SIZE - Integer.numberOfLeadingZeros(ranks - 1);
        assertThat(messages.stream().mapToInt(Integer::intValue).sum())
                .isLessThanOrEqualTo(ranks * rounds + 2 * (atoms / OrderedGather.PIECE));
    }

    private static int status(Runnable step) {
        return catchThrowableOfType(CommandContext.Stopped.class, step::run).status;
    }

    private List<Integer> run(int ranks, Function<CommandContext, Integer> job) {
        PrintStream stream = new PrintStream(err, true, UTF_8);
        return LocalCommunicator.run(ranks, own -> job.apply(new CommandContext(own, ranks, stream, stream)));
    }
}
