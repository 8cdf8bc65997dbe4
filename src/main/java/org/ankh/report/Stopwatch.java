package org.ankh.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.solver.ForceFieldSolver;

/** Times the set-up and the evaluations of {@code ankh energy}, frame by frame. Every method is collective. */
public final class Stopwatch {
    private final Ranks ranks;
    private final int threads;
    private final int repeats;
    private final boolean oversubscribed;
    private double setupSeconds;

    /** {@code localRanks} is the number of the job's ranks on this rank's host. */
    public Stopwatch(Ranks ranks, int threads, int localRanks, int repeats) {
        this.ranks = ranks;
        this.threads = threads;
        this.repeats = repeats;
        oversubscribed =
                ranks.any((long) localRanks * threads > Runtime.getRuntime().availableProcessors());
    }

    /** Runs the making of a solver. Its time is reported with the next frame. */
    public <T> T setUp(Supplier<T> planning) {
        long start = System.nanoTime();
        T result = planning.get();
        setupSeconds = ranks.max((System.nanoTime() - start) / 1e9);
        return result;
    }

    /** Repeats a solver's evaluation of one frame, and gathers each rank's median. */
    public JobCost evaluate(ForceFieldSolver solver, Runnable evaluation) {
        List<RankCost> costs = repeat(evaluation, time -> RankCost.of(threads, time, solver.seconds(), solver.work()));
        JobCost job = new JobCost(setupSeconds, gather(median(costs)), oversubscribed);
        setupSeconds = 0;
        return job;
    }

    /** Repeats some other work, and returns its median time on the slowest rank. */
    public double time(Runnable work) {
        return ranks.max(median(repeat(work, time -> RankCost.of(threads, time, Map.of(), Map.of())))
                .seconds());
    }

    private List<RankCost> repeat(Runnable work, DoubleFunction<RankCost> cost) {
        List<RankCost> costs = new ArrayList<>();
        while (costs.size() < repeats) {
            // The ranks start together, so that none is charged for another's lateness.
            ranks.any(false);
            long start = System.nanoTime();
            work.run();
            costs.add(cost.apply((System.nanoTime() - start) / 1e9));
        }
        return costs;
    }

    /**
     * The median time, with the phases of the middle evaluation, or of the faster of the middle two. The counts are
     * those of the last evaluation, because the first ones of a frame may renew routes and lists.
     */
    static RankCost median(List<RankCost> costs) {
        List<RankCost> sorted = new ArrayList<>(costs);
        sorted.sort(Comparator.comparingDouble(RankCost::seconds));
        RankCost lower = sorted.get((sorted.size() - 1) / 2);
        RankCost last = costs.get(costs.size() - 1);
        double seconds = (lower.seconds() + sorted.get(sorted.size() / 2).seconds()) / 2;
        return new RankCost(last.threads(), seconds, lower.phases(), last.work(), last.messages(), last.bytes());
    }

    /** Only the values travel, since all ranks have the same names of phases and counts. */
    private List<RankCost> gather(RankCost own) {
        Message message = new Message();
        own.phases().values().forEach(message::put);
        own.work().values().forEach(message::putLong);
        message.put(own.threads());
        message.put(own.seconds());
        message.putLong(own.messages());
        message.putLong(own.bytes());
        ranks.allGather(message);
        List<RankCost> all = new ArrayList<>();
        while (message.hasNext()) {
            Map<String, Double> phases = new LinkedHashMap<>(own.phases());
            phases.replaceAll((name, value) -> message.next());
            Map<String, Long> work = new LinkedHashMap<>(own.work());
            work.replaceAll((name, value) -> message.nextLong());
            all.add(new RankCost(
                    message.nextInt(), message.next(), phases, work, message.nextLong(), message.nextLong()));
        }
        return all;
    }
}
