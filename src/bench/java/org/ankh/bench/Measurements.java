package org.ankh.bench;

import static org.ankh.bench.Case.Workload.ENERGY;
import static org.ankh.bench.Case.Workload.FORCES;
import static org.ankh.bench.Case.Workload.POLARIZED_ENERGY;
import static org.ankh.bench.Case.Workload.POLARIZED_FORCES;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ankh.bench.Product.Jvm;

/** What can be measured, by name. One pass of a measurement runs each of its programs once, in turn. */
record Measurements(Bench bench, Product product, Peers peers) {
    static final Case PROTEIN = Case.of("dhfr2", ENERGY);
    static final Case WATER = Case.of("waterhuge", ENERGY);
    static final Case SMALL = Case.water("2x2x2");
    static final Case MEDIUM = Case.water("3x3x3");
    static final Case LARGE = Case.water("4x4x5");

    private static final Section WHOLE = new Section("The whole command", "`analyze`", "Share of its time");
    private static final Section WARM = new Section("One evaluation", "Peer", "Times faster");
    private static final Section SIZE = new Section("Methods, size and trajectories", "Against", "Ratio");
    private static final Section CORES = new Section("Two cores", "One core", "Times faster");
    private static final Section ANALYSES = new Section("Groups, maps and slabs", "Forces in bulk", "Ratio");
    private static final Section JVMS = new Section("Other JVMs", "Default JVM", "Share of its time");
    private static final Section MEMORY = new Section("Memory", "Against", "Size");

    /** A table, with the headings of its columns for the other run and for the figure. */
    record Section(String title, String other, String figure) {}

    /** @param repeated whether the figures vary from pass to pass */
    record Measurement(String name, Section section, boolean repeated, Supplier<List<Figure>> pass) {}

    /** Each getter throws {@link Absent} if its program was not named. */
    record Peers(
            Supplier<Tinker> tinker, Supplier<Gromacs> gromacs, Supplier<AnkhFft> ankhFft, Supplier<Jvm> otherJdk) {}

    /** A measurement needs a program that was not named. */
    static final class Absent extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Absent(String option) {
            super("needs " + option);
        }
    }

    /** Those that run unless others are named. */
    List<Measurement> usual() {
        Case little = Case.of("watersmall", POLARIZED_ENERGY);
        Case polarized = PROTEIN.with(POLARIZED_FORCES);
        return List.of(
                paired("cold", WHOLE, this::whole, little, little.with("--ranks", 2), PROTEIN.with(POLARIZED_ENERGY)),
                paired("warm", WARM, this::energyAndForces, PROTEIN, WATER),
                paired("polarized", WARM, this::polarized, polarized, WATER.with(POLARIZED_FORCES)),
                paired("steps", WARM, this::steps, polarized, WATER.with(POLARIZED_FORCES)),
                paired("charges", WARM, this::gromacs, Case.of("dhfr", FORCES)),
                paired("van-der-waals", WARM, vanDerWaals()::againstTinker, PROTEIN.with(FORCES)),
                paired("lennard-jones", WARM, vanDerWaals()::againstGromacs, Case.of("dhfr", FORCES)),
                paired("methods", SIZE, this::methods, PROTEIN.with(FORCES)),
                paired("size", SIZE, this::growth, LARGE),
                paired("trajectory", SIZE, this::trajectory, WATER.with(FORCES)),
                paired("ranks", CORES, task -> twoCores(task, "--ranks"), PROTEIN.with(FORCES), polarized));
    }

    List<Measurement> further() {
        return List.of(
                paired("groups", ANALYSES, this::groups, PROTEIN),
                paired("map", ANALYSES, this::map, PROTEIN, PROTEIN.with(POLARIZED_ENERGY)),
                paired("slab", ANALYSES, this::slab, WATER.with(FORCES)),
                paired("small", WARM, this::energyAndForces, Case.of("watersmall", ENERGY)),
                paired("ankh-fft", WARM, this::ankhFft, SMALL),
                paired("methods-water", SIZE, this::methods, WATER.with(FORCES), SMALL.with(FORCES)),
                paired("van-der-waals-size", SIZE, vanDerWaals()::growth, PROTEIN.with(FORCES)),
                paired("threads", CORES, task -> twoCores(task, "--threads"), PROTEIN.with(FORCES), MEDIUM),
                paired("jvm", JVMS, this::variants, PROTEIN.with(FORCES)),
                once("heap", MEMORY, this::heap, LARGE, LARGE.with(FORCES)),
                once("allocation", MEMORY, this::allocation, PROTEIN.with(FORCES), PROTEIN.with(POLARIZED_FORCES)),
                once("huge", MEMORY, this::huge, Case.water("10x10x9")));
    }

    private VanDerWaalsRows vanDerWaals() {
        return new VanDerWaalsRows(product, peers);
    }

    private static Measurement paired(String name, Section section, Function<Case, List<Figure>> run, Case... tasks) {
        return new Measurement(
                name, section, true, once(name, section, run, tasks).pass());
    }

    private static Measurement once(String name, Section section, Function<Case, List<Figure>> run, Case... tasks) {
        return new Measurement(
                name,
                section,
                false,
                () -> Stream.of(tasks).flatMap(task -> run.apply(task).stream()).toList());
    }

    private List<Figure> whole(Case task) {
        Timing peer = peers.tinker().get().whole(Case.of(task.system(), task.workload()));
        return List.of(Figure.share(task.toString(), product.whole(task, Jvm.DEFAULT), peer));
    }

    /** One run of Tinker times both, so it comes between the product's two. */
    private List<Figure> energyAndForces(Case task) {
        Tinker tinker = peers.tinker().get();
        Timing energy = product.warm(task);
        List<Timing> peer = tinker.energyAndForces(task);
        Timing forces = product.warm(task.with(FORCES));
        return List.of(against(energy, peer.get(0), ""), against(forces, peer.get(1), ""));
    }

    private List<Figure> polarized(Case task) {
        Timing peer = peers.tinker().get().warm(task);
        return List.of(against(product.warm(task), peer, ", dipoles from zero"));
    }

    private List<Figure> steps(Case task) {
        Dynamics dynamics = peers.tinker().get().dynamics(task);
        Timing peer = dynamics.advance();
        return List.of(against(product.steps(task, dynamics.trajectory()), peer, ", 1 fs steps with predictors"));
    }

    private List<Figure> gromacs(Case task) {
        Timing peer = peers.gromacs().get().warm(task);
        return List.of(against(product.warm(task), peer, ""));
    }

    /** The tolerance is the peer's measured error, so the product promises to be no worse. */
    private List<Figure> ankhFft(Case task) {
        Timing peer = peers.ankhFft().get().warm(task);
        double tolerance = Math.max(1e-8, Math.min(1e-2, peer.energyError()));
        Timing own = product.warm(task.with("--tolerance", String.format(Locale.ROOT, "%.0e", tolerance)));
        return List.of(against(own, peer, ""));
    }

    private static Figure against(Timing own, Timing peer, String remark) {
        return Figure.speedUp(own.task() + remark + ", against " + peer.program(), own, peer);
    }

    private List<Figure> methods(Case task) {
        return List.of(Figure.share(
                task + ", time of `fmm` against `fft`",
                product.warm(task.with("--method", "fmm")),
                product.warm(task.with("--method", "fft"))));
    }

    private List<Figure> growth(Case task) {
        Timing large = product.warm(task);
        Timing small = product.warm(SMALL);
        double perAtom = large.seconds() / small.seconds() * SMALL.copyCount() / task.copyCount();
        Timing setUp = large.lasting(large.number("timing.setup_s"));
        return List.of(
                new Figure("Time for each atom, 960,000 against 96,000, energy", perAtom, "×", List.of(large, small)),
                Figure.share("Set-up at 960,000 atoms against an evaluation", setUp, large));
    }

    private List<Figure> trajectory(Case task) {
        List<Timing> times = product.frames(task);
        return List.of(
                Figure.share(task + ", wall time of a frame against `evaluation_s`", times.get(0), times.get(1)));
    }

    private List<Figure> twoCores(Case task, String option) {
        return List.of(Figure.speedUp(
                task + ", two " + option.substring(2), product.warm(task.with(option, 2)), product.twice(task)));
    }

    private List<Figure> groups(Case task) {
        String lines = IntStream.range(0, 400)
                .mapToObj(group -> Command.line("g" + group, (15 * group + 1) + "-" + (15 * group + 15)))
                .collect(Collectors.joining());
        Path file = Command.write(bench.scratch().resolve("groups"), lines);
        Timing row = product.analysis(task, 41, "--groups", file, "--group-row", "g0");
        return List.of(Figure.share(
                "`" + task.system() + "`, one group with 400 others", row, product.warm(task.with(FORCES))));
    }

    /** The spacing divides the protein's cell into 100 steps along each edge. */
    private List<Figure> map(Case task) {
        Timing map = product.analysis(task, 9, "--map", bench.scratch().resolve("map.dx"), "--spacing", 0.623);
        Timing forces = product.warm(task.with(task.polarized() ? POLARIZED_FORCES : FORCES));
        String label = "`" + task.system() + "`, " + (task.polarized() ? "polarized " : "") + "map of a million points";
        return List.of(Figure.share(label, map, forces));
    }

    private List<Figure> slab(Case task) {
        Case slab = task.with("--boundary", "slab");
        return List.of(Figure.share(slab.toString(), product.unchecked(slab), product.warm(task)));
    }

    private List<Figure> variants(Case task) {
        List<Figure> figures = new ArrayList<>();
        Jvm other = peers.otherJdk().get();
        Timing usual = product.warm(task);
        for (Jvm jvm : List.of(other, Jvm.withFlag("-XX:UseAVX=2"), Jvm.withFlag("-XX:MaxVectorSize=16"))) {
            figures.add(Figure.share(task + ", " + jvm.name(), product.warm(task, jvm), usual));
        }
        return figures;
    }

    /** The smallest -Xmx in which the job runs, by doubling. */
    private List<Figure> heap(Case task) {
        for (double gigabytes = 0.5; ; gigabytes *= 2) {
            try {
                Timing run = product.whole(task, Jvm.withFlag("-Xmx" + Math.round(1024 * gigabytes) + "m"));
                return List.of(new Figure(task + ", whole command in the least heap", gigabytes, " GB", List.of(run)));
            } catch (IllegalStateException failure) {
                if (gigabytes >= 16 || !failure.getMessage().matches("(?i).*(heap|memory).*")) {
                    throw failure;
                }
            }
        }
    }

    private List<Figure> allocation(Case task) {
        return List.of(
                new Figure(task + ", allocated by an evaluation", Allocation.kilobytes(bench, task), " kB", List.of()));
    }

    private List<Figure> huge(Case task) {
        Timing run = product.whole(task, Jvm.DEFAULT);
        return List.of(new Figure(task + ", whole command", run.number("atoms") / 1e6, " million atoms", List.of(run)));
    }
}
