package org.ankh.launch.job;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Failure;

/** Picks the cause of a {@link SupervisedJob}'s failure from the alarms that have arrived, and puts it into words. */
final class RootCause {
    private static final int MOST_NAMES = 4;

    private RootCause() {}

    /**
     * How long to wait for further alarms. Lifelines notice a cut link up to two seconds apart. Ctrl-C reaches
     * {@code mpirun} and the remote shells as well as the launcher, and their end must not be taken for a failure.
     */
    static long graceMilliseconds(Kind first) {
        return first == Kind.LINK_CUT ? 2500 : 500;
    }

    /** The earliest alarm of the gravest kind. Both ends report a cut link, so the most isolated host is blamed. */
    static ControlMessage among(List<ControlMessage> alarms) {
        return Collections.min(
                alarms,
                Comparator.comparing(ControlMessage::kind)
                        .thenComparing(alarm -> alarm.kind() == Kind.LINK_CUT
                                ? -cutOffFrom(alarm.host(), alarms).size()
                                : 0));
    }

    static Failure describe(ControlMessage cause, List<ControlMessage> alarms, int silenceSeconds) {
        return switch (cause.kind()) {
            case KILLED, EXITED -> Failure.killed().at(cause.place());
            case LINK_CUT -> {
                List<String> others = cutOffFrom(cause.host(), alarms);
                String names = String.join(", ", others.subList(0, Math.min(others.size(), MOST_NAMES)));
                yield Failure.linkCut(names + (others.size() > MOST_NAMES ? " and others" : ""), silenceSeconds)
                        .at(cause.place());
            }
            case FAILED -> new Failure(cause.number(), cause.text());
            default -> new Failure(cause.text());
        };
    }

    /** The hosts that have lost contact with one host, whichever end has reported it. */
    private static List<String> cutOffFrom(String host, List<ControlMessage> alarms) {
        return alarms.stream()
                .filter(alarm -> alarm.kind() == Kind.LINK_CUT)
                .filter(alarm -> alarm.host().equals(host) || alarm.text().equals(host))
                .flatMap(alarm -> Stream.of(alarm.host(), alarm.text()))
                .filter(other -> !other.equals(host))
                .distinct()
                .sorted()
                .toList();
    }
}
