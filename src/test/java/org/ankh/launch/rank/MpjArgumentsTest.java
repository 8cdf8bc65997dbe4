package org.ankh.launch.rank;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MpjArgumentsTest {
    @Test
    void aRankCountsTheRanksOfItsHostInMpjsConfiguration() {
        String configuration = "#Entry, HOST@PORT;3;192.0.2.1@0@0@0@0;192.0.2.1@0@0@1@0;192.0.2.2@0@0@2@0";
        assertThat(Stream.of("0", "1", "2")
                        .map(rank -> MpjArguments.of(new String[] {rank, configuration, "niodev"}))
                        .map(arguments -> arguments.orElseThrow().localRanks()))
                .containsExactly(2, 2, 1);
        assertThat(MpjArguments.of(new String[] {"energy", "--key", "niodev"})).isEmpty();
    }
}
