package org.ankh.launch.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Lifeline;
import org.junit.jupiter.api.Test;

/** The parts of a job that need no second process; {@code cluster-tests} has the rest. */
class SupervisionTest {
    private static Failure verdict(ControlMessage... alarms) {
        return RootCause.describe(RootCause.among(List.of(alarms)), List.of(alarms), 15);
    }

    private static ControlMessage cut(int rank, String host, String reporter) {
        return new ControlMessage(Kind.LINK_CUT, rank, host, 0, reporter);
    }

    @Test
    void aDeathIsBlamedAndNotTheErrorsThatItCauses() {
        Failure failure = verdict(
                new ControlMessage(Kind.CHILD_ENDED, 0, "a", 1, "mpirun ended"),
                new ControlMessage(Kind.FAILED, 2, "b", 1, "broken pipe"),
                new ControlMessage(Kind.KILLED, 5, "c", 137, ""),
                new ControlMessage(Kind.KILLED, 1, "a", 137, ""));
        assertThat(failure.message()).startsWith("rank 5 on host c: its process was killed");
    }

    @Test
    void aRefusalKeepsItsStatusThoughItsRankHasExited() {
        assertThat(verdict(
                        new ControlMessage(Kind.EXITED, 0, "a", 0, ""),
                        new ControlMessage(Kind.FAILED, 0, "a", 2, "too fine")))
                .isEqualTo(new Failure(2, "too fine"));
    }

    @Test
    void theMostIsolatedHostIsBlamedForACutLink() {
        assertThat(verdict(cut(0, "a", "b"), cut(2, "c", "b"), cut(1, "b", "a")).message())
                .isEqualTo("rank 1 on host b: its link is cut; no contact with a, c for 15 s");
    }

    @Test
    void controlMessagesCarryAnyTextPastOtherOutput() {
        ControlMessage message = new ControlMessage(Kind.FAILED, 7, "node-1.x", 2, "é ;\r\n@ankh %2");
        String line = message.line();
        assertThat(ControlMessage.parse("Welcome" + line)).contains(message);
        for (int length = 0; length < line.length(); length++) {
            assertThat(ControlMessage.parse(line.substring(0, length))).isEmpty();
            assertThat(ControlMessage.parse(line.substring(0, length) + line)).contains(message);
        }
    }

    @Test
    void ranksGoToTheHostsInEvenBlocks() {
        for (int hosts = 1; hosts <= 7; hosts++) {
            for (int ranks = hosts; ranks <= 30; ranks++) {
                List<Integer> blocks = new ArrayList<>();
                for (int host = 0; host < hosts; host++) {
                    blocks.addAll(Collections.nCopies(Host.share(ranks, hosts, host), host));
                }
                int count = hosts;
                assertThat(IntStream.range(0, ranks).map(rank -> Host.indexOf(rank, blocks.size(), count)))
                        .hasSize(ranks)
                        .isEqualTo(blocks);
            }
        }
    }

    @Test
    void aLifelineNeedsTheTokenAndCarriesAStatus() throws IOException {
        List<Lifeline> accepted = new CopyOnWriteArrayList<>();
        try (ServerSocket port = Lifeline.openPort(true)) {
            Lifeline.accept(port, 42, 15, accepted::add);
            InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port.getLocalPort());
            assertThatThrownBy(() -> Lifeline.connect(address, 41, 3, 15, 1000)).isInstanceOf(IOException.class);
            try (Socket socket = Lifeline.connect(address, 42, 5, 15, 1000)) {
                new Lifeline(socket, 0).announce(2);
            }
            assertThat(accepted).extracting(Lifeline::rank).containsExactly(5);
            assertThat(accepted.get(0).awaitEnd()).isEqualTo(2);
            assertThat(accepted.get(0).awaitEnd()).isEqualTo(Lifeline.CLOSED);
        }
    }
}
