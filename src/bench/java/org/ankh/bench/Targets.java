package org.ankh.bench;

import static org.ankh.bench.Case.Workload.ENERGY;
import static org.ankh.bench.Case.Workload.FORCES;
import static org.ankh.bench.Case.Workload.POLARIZED_FORCES;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ankh.bench.Product.Jvm;
import org.ankh.bench.Target.Figure;

/** The speed targets, in named groups. */
record Targets(Bench bench, Product product, Peers peers) {
    static final Case PROTEIN = Case.of("dhfr2", ENERGY);
    static final Case SMALL = Case.water("2x2x2");
    static final Case MEDIUM = Case.water("3x3x3");
    static final Case LARGE = Case.water("4x4x5");

    private static final String TIMES = "×";
    private static final int COLD_RUNS = 3;

    /** Each getter throws {@link Absent} if its program was not named. */
    record Peers(
            Supplier<Tinker> tinker, Supplier<Gromacs> gromacs, Supplier<AnkhFft> ankhFft, Supplier<Jvm> otherJdk) {}

    /** A row needs a program that was not named. */
    static final class Absent extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Absent(String option) {
            super("needs " + option);
        }
    }

    Map<String, List<Target>> groups() {
        Map<String, List<Target>> groups = new LinkedHashMap<>();
        groups.put("energy", List.of(tinker(PROTEIN, 6, 10), tinker(Case.of("waterhuge", ENERGY), 6, 10)));
        groups.put("forces", List.of(tinker(PROTEIN.with(FORCES), 4, 8), tinker(Case.of("waterhuge", FORCES), 4, 8)));
        groups.put(
                "polarization",
                List.of(
                        tinker(PROTEIN.with(POLARIZED_FORCES), 2.5, 5),
                        tinker(Case.of("waterhuge", POLARIZED_FORCES), 2.5, 5)));
        groups.put(
                "small",
                List.of(tinker(Case.of("watersmall", ENERGY), 2, 4), tinker(Case.of("watersmall", FORCES), 2, 4)));
        groups.put("charges", List.of(gromacs(Case.of("dhfr", FORCES))));
        groups.put(
                "ankh-fft", List.of(Target.atLeast(SMALL + ", at equal error", "× ankh-fft", 15, 30, this::ankhFft)));
        groups.put("near", List.of(Target.atMost(PROTEIN + ", near field", " ns per pair", 4.5, 3, this::nearField)));
        groups.put("methods", List.of(methods(PROTEIN)));
        groups.put("size", List.of(growth(), setUp()));
        groups.put(
                "threads",
                List.of(twoCores(PROTEIN, "--threads", 1.8, 1.95), twoCores(MEDIUM, "--threads", 1.8, 1.95)));
        groups.put(
                "ranks",
                List.of(
                        twoCores(MEDIUM.with("--method", "fmm"), "--ranks", 1.8, 2),
                        twoCores(MEDIUM, "--ranks", 1.6, 2)));
        groups.put("cold", List.of(cold(true), cold(false)));
        groups.put("heap", List.of(heap(LARGE, 1), heap(LARGE.with(FORCES), 2)));
        groups.put("jvm", variants());
        groups.put(
                "allocation",
                Stream.of(ENERGY, FORCES, POLARIZED_FORCES)
                        .map(PROTEIN::with)
                        .map(this::allocation)
                        .toList());
        groups.put("huge", List.of(huge(Case.water("10x10x9"))));
        return groups;
    }

    private Target tinker(Case task, double required, double goal) {
        return Target.atLeast(task.toString(), "× Tinker", required, goal, () -> {
            Timing peer = peers.tinker().get().warm(task);
            return Figure.speedUp(product.warm(task), peer);
        });
    }

    private Target gromacs(Case task) {
        return Target.atLeast(task.toString(), "× GROMACS", 1, 2, () -> {
            Timing peer = peers.gromacs().get().warm(task);
            return Figure.speedUp(product.warm(task), peer);
        });
    }

    /** The tolerance starts at the peer's measured error, so the product promises to be no worse. */
    private Figure ankhFft() {
        Timing peer = peers.ankhFft().get().warm(SMALL);
        double tolerance = Math.max(1e-8, Math.min(1e-2, peer.energyError()));
        return Figure.speedUp(
                product.warm(SMALL.with("--tolerance", String.format(Locale.ROOT, "%.2e", tolerance))), peer);
    }

    private Figure nearField() {
        Timing run = product.warm(PROTEIN);
        return new Figure(
                1e9 * run.number("timing.phases.near") / run.number("per_rank.0.work.near_pairs"), List.of(run));
    }

    private Target methods(Case task) {
        return Target.atMost(
                task + ", fmm against fft",
                TIMES,
                1.5,
                1,
                () -> Figure.slowDown(
                        product.warm(task.with("--method", "fmm")), product.warm(task.with("--method", "fft"))));
    }

    private Target growth() {
        return Target.atMost("Time per atom, 960,000 atoms against 96,000", TIMES, 1.25, 1, () -> {
            Figure total = Figure.slowDown(product.warm(LARGE), product.warm(SMALL));
            return new Figure(total.value() * SMALL.copyCount() / LARGE.copyCount(), total.timings());
        });
    }

    private Target setUp() {
        return Target.atMost("Set-up at 960,000 atoms", " evaluations", 5, 1, () -> {
            Timing run = product.warm(LARGE);
            return new Figure(run.number("timing.setup_s") / run.seconds(), List.of(run));
        });
    }

    private Target twoCores(Case task, String option, double required, double goal) {
        return Target.atLeast(
                task + ", two " + option.substring(2) + " against one",
                TIMES,
                required,
                goal,
                () -> Figure.speedUp(product.warm(task.with(option, 2)), product.warm(task)));
    }

    /** A JVM that is not pinned compiles and collects on other cores, as it does for a user. */
    private Target cold(boolean pinned) {
        String name = PROTEIN + ", whole command, " + (pinned ? "pinned" : "JVM not pinned");
        return Target.atMost(name, "× analyze's time", 1.5, 0.5, () -> {
            Timing peer = median(() -> peers.tinker().get().whole(PROTEIN));
            return Figure.slowDown(median(() -> product.whole(PROTEIN, Jvm.DEFAULT, pinned)), peer);
        });
    }

    private static Timing median(Supplier<Timing> run) {
        return Stream.generate(run)
                .limit(COLD_RUNS)
                .sorted(Comparator.comparingDouble(Timing::seconds))
                .toList()
                .get(COLD_RUNS / 2);
    }

    /** The smallest -Xmx in which the job runs, doubling from the goal. */
    private Target heap(Case task, double required) {
        return Target.atMost(task + ", smallest heap tried that works", " GB", required, required / 2, () -> {
            for (double gigabytes = required / 2; ; gigabytes *= 2) {
                try {
                    Jvm jvm = Jvm.withFlag("-Xmx" + Math.round(1024 * gigabytes) + "m");
                    return new Figure(gigabytes, List.of(product.whole(task, jvm, false)));
                } catch (IllegalStateException failure) {
                    if (gigabytes >= 8 * required || !failure.getMessage().matches("(?i).*(heap|memory).*")) {
                        throw failure;
                    }
                }
            }
        });
    }

    private List<Target> variants() {
        List<Target> targets = new ArrayList<>();
        for (Case task : List.of(PROTEIN, PROTEIN.with(FORCES))) {
            targets.add(variant(task, "other JDK", peers.otherJdk()));
            for (String flag : List.of("-XX:UseAVX=2", "-XX:MaxVectorSize=16")) {
                targets.add(variant(task, flag, () -> Jvm.withFlag(flag)));
            }
        }
        return targets;
    }

    /** Vectors of half the width may take twice as long; a cliff is any loss well beyond that. */
    private Target variant(Case task, String name, Supplier<Jvm> jvm) {
        return Target.atMost(task + ", " + name + ", time for equal vector width", TIMES, 1.5, 1.1, () -> {
            Timing other = product.warm(task, jvm.get());
            Timing usual = product.warm(task);
            return new Figure(other.seconds() * bits(other) / (usual.seconds() * bits(usual)), List.of(other, usual));
        });
    }

    private static int bits(Timing run) {
        String kernel = run.fields().get("kernel");
        if (!kernel.startsWith("vector-")) {
            throw new IllegalStateException("the " + kernel + " kernel ran");
        }
        return Integer.parseInt(kernel.substring("vector-".length()));
    }

    /** The positions alone of this system take 565 kB. */
    private Target allocation(Case task) {
        return Target.atMost(
                task + ", allocation", " kB", 100, 10, () -> new Figure(Allocation.kilobytes(bench, task), List.of()));
    }

    private Target huge(Case task) {
        return Target.atLeast(task + ", size that runs", " million atoms", 10, 10, () -> {
            Timing run = product.whole(
                    task.with("--threads", Runtime.getRuntime().availableProcessors()), Jvm.DEFAULT, false);
            return new Figure(run.number("atoms") / 1e6, List.of(run));
        });
    }
}
