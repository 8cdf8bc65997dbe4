package org.ankh.report;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What one evaluation cost one rank. Phases and counts go by the library's names, so a new term's appear by themselves.
 *
 * @param seconds wall time
 * @param phases seconds in each phase
 * @param work counts such as {@code near_pairs}
 * @param messages how many this rank sent
 * @param bytes the payload of those messages
 */
public record RankCost(
        int threads, double seconds, Map<String, Double> phases, Map<String, Long> work, long messages, long bytes) {
    /** From the maps that {@code ForceFieldSolver.seconds()} and {@code work()} give. */
    public static RankCost of(int threads, double seconds, Map<String, Double> phases, Map<String, Long> counts) {
        Map<String, Long> work = new LinkedHashMap<>(counts);
        work.remove("messages");
        work.remove("bytes");
        return new RankCost(
                threads, seconds, phases, work, counts.getOrDefault("messages", 0L), counts.getOrDefault("bytes", 0L));
    }

    public double seconds(String phase) {
        return phases.getOrDefault(phase, 0.0);
    }

    public long counted(String kind) {
        return work.getOrDefault(kind, 0L);
    }
}
