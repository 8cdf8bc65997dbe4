package org.ankh.launch.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.cluster.RootCause.Report;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.RankArguments;
import org.junit.jupiter.api.Test;

/** The parts of a cluster job that need no process; {@code cluster-tests} has the rest. */
class SupervisionTest {
    private static final List<Host> HOSTS = Stream.of("a", "b", "c")
            .map(name -> new Host(name, InetAddress.getLoopbackAddress()))
            .toList();

    private static Failure verdict(Report... alarms) {
        return RootCause.of(List.of(alarms), HOSTS, 15);
    }

    private static Report from(int host, Kind kind, Object... fields) {
        return new Report(host, ControlMessage.of(kind, fields));
    }

    @Test
    void aDeathIsBlamedAndNotTheErrorsThatItCauses() {
        Failure failure = verdict(
                from(0, Kind.DISCONNECTED, 0), from(1, Kind.FAILED, 2, 1, "broken pipe"), from(2, Kind.DIED, 5));
        assertThat(failure.message()).startsWith("rank 5 on host c: its process was killed");
    }

    @Test
    void theFirstRefusalKeepsItsStatus() {
        assertThat(verdict(from(1, Kind.FAILED, 2, 2, "too fine"), from(0, Kind.FAILED, 0, 2, "too fine")))
                .isEqualTo(new Failure(2, "rank 2 on host b: too fine"));
    }

    @Test
    void theCutOffHostIsBlamedEvenIfOnlyItReports() {
        assertThat(verdict(from(1, Kind.SILENT, 0), from(1, Kind.SILENT, 2)).message())
                .isEqualTo("host b: its link is cut; no contact with a, c for 15 s");
    }

    @Test
    void onlyAPeerThatWasHeardFallsSilentAndOnlyOnce() {
        Heartbeat heartbeat = new Heartbeat(3, 4);
        List<String> silences = new ArrayList<>();
        heartbeat.heard(1);
        for (int second = 1; second <= 20; second++) {
            int now = second;
            heartbeat.tick(peer -> silences.add(peer + " at " + now));
            if (second % 3 == 0) {
                heartbeat.heard(2);
            }
        }
        assertThat(silences).containsExactly("1 at 4");
    }

    @Test
    void notesCarryAnyTextPastALoginScriptsOutput() {
        ControlMessage note = ControlMessage.of(Kind.FAILED, "", "é ;\r\n@ankh %2", "");
        assertThat(ControlMessage.parse("Welcome" + note.line())).contains(note);
        assertThat(ControlMessage.parse("Welcome;")).isEmpty();
        assertThat(ControlMessage.parse(note.line().substring(0, 16))).isEmpty();
    }

    @Test
    void ranksOfAHostShareItsCoresAndMemory() {
        List<InetSocketAddress> agents = List.of(new InetSocketAddress("127.0.0.1", 7));
        AgentAssignment orders =
                new AgentAssignment(-5, 0, 4, "127.0.0.1", agents, List.of("-XX:MaxRAMPercentage=80", "-Da=b c"));
        assertThat(AgentAssignment.from(orders.note())).isEqualTo(orders);
        assertThat(orders.rankFlags(8)).contains("-XX:MaxRAMPercentage=20.0", "-XX:ParallelGCThreads=2", "-Da=b c");
    }

    @Test
    void aRankCountsItsNeighboursInMpjsConfiguration() {
        String configuration = "#Entry, HOST@PORT;3;192.0.2.1@0@0@0@0;192.0.2.1@0@0@1@0;192.0.2.2@0@0@2@0";
        assertThat(Stream.of("0", "1", "2")
                        .map(rank -> RankArguments.of(new String[] {rank, configuration, "niodev"}))
                        .map(arguments -> arguments.orElseThrow().localRanks()))
                .containsExactly(2, 2, 1);
        assertThat(RankArguments.of(new String[] {"energy", "--key", "niodev"})).isEmpty();
    }
}
