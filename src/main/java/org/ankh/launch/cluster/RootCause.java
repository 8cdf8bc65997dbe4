package org.ankh.launch.cluster;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.process.Failure;

/** Picks the cause from the alarms that one failure sets off all over a job. */
final class RootCause {
    /** The kinds of alarm. Each can be the cause of those after it. */
    static final List<Kind> ALARMS = List.of(Kind.LOST, Kind.DIED, Kind.SILENT, Kind.FAILED, Kind.DISCONNECTED);

    private static final int NAMES = 4;

    /** A note, and the index of the host that it came from. */
    record Report(int host, ControlMessage note) {}

    private RootCause() {}

    /** How long to wait for further alarms. Agents notice a silence up to two ticks apart. */
    static long graceMilliseconds(Kind first) {
        return first == Kind.SILENT || first == Kind.DISCONNECTED ? 2500 : 500;
    }

    static Failure of(List<Report> alarms, List<Host> hosts, int silenceSeconds) {
        Report cause = Collections.min(
                alarms,
                Comparator.comparing(alarm -> ALARMS.indexOf(alarm.note().kind())));
        ControlMessage note = cause.note();
        Host host = hosts.get(cause.host());
        String rank = "rank " + note.text(0) + " on " + host;
        return switch (note.kind()) {
            case LOST -> new Failure(note.text(0)).at(host.toString());
            case DIED -> new Failure(Failure.KILLED).at(rank);
            case SILENT -> cutOff(alarms, hosts, silenceSeconds);
            case FAILED -> new Failure(note.number(1), note.text(2)).at(rank);
            default -> new Failure("its connections to the other ranks were closed").at(rank);
        };
    }

    /** Both ends of a cut link report the other. The host to blame is the one that has lost the most. */
    private static Failure cutOff(List<Report> alarms, List<Host> hosts, int silenceSeconds) {
        List<SortedSet<Integer>> lost =
                hosts.stream().<SortedSet<Integer>>map(host -> new TreeSet<>()).toList();
        for (Report alarm : alarms) {
            if (alarm.note().kind() == Kind.SILENT) {
                lost.get(alarm.host()).add(alarm.note().number(0));
                lost.get(alarm.note().number(0)).add(alarm.host());
            }
        }
        int worst = IntStream.range(0, hosts.size())
                .boxed()
                .max(Comparator.comparing(host -> lost.get(host).size()))
                .orElseThrow();
        String others = lost.get(worst).stream()
                .limit(NAMES)
                .map(host -> hosts.get(host).name())
                .collect(Collectors.joining(", ", "", lost.get(worst).size() > NAMES ? " and others" : ""));
        return new Failure("its link is cut; no contact with " + others + " for " + silenceSeconds + " s")
                .at(hosts.get(worst).toString());
    }
}
