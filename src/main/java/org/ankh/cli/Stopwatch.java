package org.ankh.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Team;
import org.ankh.report.Costs;
import org.ankh.report.Effort;

/** Measures a rank's set-up and evaluations, frame by frame. Every method is collective. */
final class Stopwatch {
    private final Team team;
    private final boolean oversubscribed;
    private final List<Effort> evaluations = new ArrayList<>();
    private double setupSeconds;

    Stopwatch(Team team, int localRanks) {
        this.team = team;
        long threads = (long) localRanks * team.workers().threads();
        oversubscribed = team.ranks().any(threads > Runtime.getRuntime().availableProcessors());
    }

    <T> T setUp(Supplier<T> step) {
        long start = System.nanoTime();
        T result = step.get();
        setupSeconds = team.ranks().max((System.nanoTime() - start) / 1e9);
        return result;
    }

    <T> T evaluate(Supplier<T> step) {
        Ranks ranks = team.ranks();
        // The ranks start together, so that none is charged for another's lateness.
        ranks.any(false);
        long messages = ranks.messages();
        long bytes = ranks.bytes();
        long start = System.nanoTime();
        team.profile().restart();
        T result = step.get();
        double seconds = (System.nanoTime() - start) / 1e9;
        int threads = team.workers().threads();
        evaluations.add(
                Effort.of(threads, seconds, team.profile(), ranks.messages() - messages, ranks.bytes() - bytes));
        return result;
    }

    /** Gathers what was measured since the previous call. */
    Costs finishFrame() {
        Message message = new Message();
        median(evaluations).appendTo(message);
        team.ranks().allGather(message);
        List<Effort> efforts = new ArrayList<>();
        while (message.hasNext()) {
            efforts.add(Effort.next(message));
        }
        Costs costs = new Costs(setupSeconds, efforts, oversubscribed);
        setupSeconds = 0;
        evaluations.clear();
        return costs;
    }

    /** Of an even number, the faster of the middle two, with the mean of their times. */
    static Effort median(List<Effort> efforts) {
        List<Effort> sorted = new ArrayList<>(efforts);
        sorted.sort(Comparator.comparingDouble(Effort::seconds));
        Effort lower = sorted.get((sorted.size() - 1) / 2);
        return lower.lasting((lower.seconds() + sorted.get(sorted.size() / 2).seconds()) / 2);
    }
}
