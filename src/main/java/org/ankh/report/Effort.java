package org.ankh.report;

import java.util.Map;
import org.ankh.comm.Message;
import org.ankh.model.Phase;
import org.ankh.model.Work;

/**
 * What one evaluation cost one rank.
 *
 * @param seconds wall time
 * @param phases seconds by phase
 * @param messages sent by this rank
 * @param bytes the payload of those messages
 */
public record Effort(
        int threads, double seconds, Map<Phase, Double> phases, Map<Work, Long> work, long messages, long bytes) {
    /** From what the library says of its last evaluation. */
    public static Effort of(int threads, double seconds, Map<String, Double> byPhase, Map<String, Long> counts) {
        Map<Phase, Double> phases = Names.table(Phase.class, phase -> byPhase.get(Names.field(phase)));
        Map<Work, Long> work = Names.table(Work.class, kind -> counts.get(Names.field(kind)));
        return new Effort(
                threads, seconds, phases, work, counts.getOrDefault("messages", 0L), counts.getOrDefault("bytes", 0L));
    }

    /** Reads what {@link #appendTo} wrote. */
    public static Effort next(Message message) {
        Map<Phase, Double> phases = Names.table(Phase.class, phase -> message.next());
        Map<Work, Long> work = Names.table(Work.class, kind -> message.nextLong());
        return new Effort(message.nextInt(), message.next(), phases, work, message.nextLong(), message.nextLong());
    }

    public void appendTo(Message message) {
        for (Phase phase : Phase.values()) {
            message.put(seconds(phase));
        }
        for (Work kind : Work.values()) {
            message.putLong(counted(kind));
        }
        message.put(threads);
        message.put(seconds);
        message.putLong(messages);
        message.putLong(bytes);
    }

    public double seconds(Phase phase) {
        return phases.getOrDefault(phase, 0.0);
    }

    public long counted(Work kind) {
        return work.getOrDefault(kind, 0L);
    }

    /** The same evaluation with another time. */
    public Effort lasting(double otherSeconds) {
        return new Effort(threads, otherSeconds, phases, work, messages, bytes);
    }
}
