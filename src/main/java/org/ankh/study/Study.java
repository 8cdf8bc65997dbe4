package org.ankh.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.Copies;
import org.ankh.plan.Algorithm;
import org.ankh.report.Names;

/**
 * What a study runs and projects.
 *
 * @param weak whether the system grows with the ranks
 * @param measured the rank counts that really run
 * @param projected those that are only counted
 */
public record Study(
        boolean weak, Subject subject, List<Algorithm> methods, Series measured, Series projected, Network network) {
    /** The projection has a thread for each rank. */
    public static final int MOST_PROJECTED_RANKS = 4096;

    /**
     * The system and what is computed for it.
     *
     * @param options those of {@code ankh energy} that every run gets
     * @param job what these options mean; each run has its own method and copies
     * @param unit the first frame, which gives the plan and the homes of the atoms
     * @param last the frame whose evaluation counts
     */
    public record Subject(Path input, List<String> options, Job job, Configuration unit, Configuration last) {
        List<String> command(Point point) {
            List<String> arguments = new ArrayList<>(List.of("energy", "--json"));
            arguments.addAll(options);
            if (options.stream().noneMatch(option -> option.startsWith("--kernel"))) {
                // The command would choose by the size of each run.
                arguments.add("--kernel=vector");
            }
            arguments.add("--method=" + Names.field(point.method()));
            arguments.add("--replicate=" + point.replicate());
            arguments.add("--ranks=" + point.ranks());
            arguments.add(input.toAbsolutePath().toString());
            return arguments;
        }
    }

    /**
     * Rank counts, ascending.
     *
     * @param copies the whole system in a strong study, and one rank's share in a weak one
     */
    public record Series(List<Integer> ranks, Copies copies) {}

    /**
     * What the projection charges for sending.
     *
     * @param latency seconds for each message
     * @param bandwidth bytes a second, for each rank
     */
    public record Network(double latency, double bandwidth) {}

    List<Point> points(Algorithm method, Series series) {
        return series.ranks().stream()
                .map(ranks -> new Point(method, weak ? grown(series.copies(), ranks) : series.copies(), ranks))
                .toList();
    }

    /** Shares the prime factors of the rank count among the axes, so that the system keeps its shape if it can. */
    static Copies grown(Copies share, int ranks) {
        long[] factors = {1, 1, 1};
        for (int left = ranks; left > 1; ) {
            int prime = largestPrimeFactor(left);
            int axis = factors[0] <= Math.min(factors[1], factors[2]) ? 0 : factors[1] <= factors[2] ? 1 : 2;
            factors[axis] *= prime;
            left /= prime;
        }
        return new Copies(
                capped(share.a() * factors[0]), capped(share.b() * factors[1]), capped(share.c() * factors[2]));
    }

    private static int capped(long copies) {
        return (int) Math.min(copies, Integer.MAX_VALUE);
    }

    private static int largestPrimeFactor(int number) {
        int rest = number;
        for (int divisor = 2; divisor * divisor <= rest; divisor++) {
            while (rest % divisor == 0 && rest > divisor) {
                rest /= divisor;
            }
        }
        return rest;
    }
}
