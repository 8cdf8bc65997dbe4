package org.ankh.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.report.Costs;
import org.ankh.report.Effort;
import org.ankh.solver.ForceFieldSolver;

/** Measures a rank's set-up and evaluations, frame by frame. Every method is collective. */
final class Stopwatch {
    private final Ranks ranks;
    private final int threads;
    private final boolean oversubscribed;
    private final List<Effort> evaluations = new ArrayList<>();
    private double setupSeconds;
    private long started;

    Stopwatch(Ranks ranks, int threads, int localRanks) {
        this.ranks = ranks;
        this.threads = threads;
        oversubscribed =
                ranks.any((long) localRanks * threads > Runtime.getRuntime().availableProcessors());
    }

    <T> T setUp(Supplier<T> step) {
        long start = System.nanoTime();
        T result = step.get();
        setupSeconds = ranks.max((System.nanoTime() - start) / 1e9);
        return result;
    }

    /** The ranks start an evaluation together, so that none is charged for another's lateness. */
    void start() {
        ranks.any(false);
        started = System.nanoTime();
    }

    void stop(ForceFieldSolver solver) {
        double seconds = (System.nanoTime() - started) / 1e9;
        evaluations.add(Effort.of(threads, seconds, solver.seconds(), solver.work()));
    }

    /** Gathers what was measured since the previous call. */
    Costs finishFrame() {
        Message message = new Message();
        Effort timed = median(evaluations);
        // The first evaluations of a frame may renew routes and lists, so the counts are those of the last.
        Effort last = evaluations.get(evaluations.size() - 1);
        new Effort(threads, timed.seconds(), timed.phases(), last.work(), last.messages(), last.bytes())
                .appendTo(message);
        ranks.allGather(message);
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
