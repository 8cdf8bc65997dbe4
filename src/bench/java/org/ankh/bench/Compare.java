package org.ankh.bench;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ankh.bench.Measurements.Measurement;
import org.ankh.bench.Product.Jvm;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The entry point of {@code benchmarks/compare}. */
@CommandLine.Command(
        name = "benchmarks/compare",
        sortOptions = false,
        description =
                "Times ANKH beside its peers, with each program's error. Rows whose peer is not named are skipped."
                        + " The exit status is 1 if a run fails or exceeds its tolerance.")
public final class Compare implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--systems", required = true, paramLabel = "DIR", description = "Tinker's example folder.")
    private Path systems;

    @Option(names = "--tinker", paramLabel = "DIR", description = "The folder of its programs.")
    private Path tinker;

    @Option(names = "--tinker-build", paramLabel = "TEXT", description = "Its compiler and flags, for the report.")
    private String tinkerBuild = "build not stated";

    @Option(names = "--ankh-fft", paramLabel = "FILE", description = "The analyze program of IChollet/ankh-fft.")
    private Path ankhFft;

    @Option(names = "--gromacs", paramLabel = "FILE", description = "The gmx program.")
    private Path gromacs;

    @Option(names = "--other-jdk", paramLabel = "DIR", description = "The home of a second JDK, such as 25.")
    private Path otherJdk;

    @Option(names = "--out", paramLabel = "DIR", description = "For tables and plots. Default: target/benchmarks.")
    private Path out = Path.of(System.getProperty("ankh.root"), "target", "benchmarks");

    @Option(names = "--core", paramLabel = "N", description = "Pin to this core, and the next for two. Default: 0.")
    private int core;

    @Option(names = "--seconds", paramLabel = "S", description = "Rough length of each warm run. Default: 3.")
    private double seconds = 3;

    @Option(names = "--pairs", paramLabel = "N", description = "Pairs of runs for each ratio. Default: 5.")
    private int pairs = 5;

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    private boolean help;

    @Parameters(
            paramLabel = "ROWS",
            description =
                    "Default: cold warm polarized steps charges van-der-waals lennard-jones methods size trajectory"
                            + " ranks. Others: groups map slab small ankh-fft methods-water van-der-waals-size"
                            + " threads jvm heap allocation huge."
                            + " Plots: time-atoms time-accuracy phases.")
    private List<String> selection = new ArrayList<>();

    private int failures;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Compare()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        Path scratch = Files.createTempDirectory("ankh-compare");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(scratch)));
        try {
            run(new Bench(existing(systems), scratch, core, seconds));
        } catch (IllegalStateException | UncheckedIOException failure) {
            System.err.println("a peer does not run: " + failure.getMessage());
            return 1;
        }
        System.out.println("Tables and plots are in " + out);
        return failures == 0 ? 0 : 1;
    }

    /** Also after an interrupt. A suspended program takes no other signal. */
    private static void cleanUp(Path scratch) {
        ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
        try (Stream<Path> files = Files.walk(scratch)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException problem) {
            System.err.println("cannot remove " + scratch + ": " + problem.getMessage());
        }
    }

    private void run(Bench bench) {
        Product product = new Product(bench, Path.of(System.getProperty("ankh.root"), "mpi-launch", "ankh"));
        Measurements.Peers peers = new Measurements.Peers(
                peer("--tinker", tinker, path -> new Tinker(bench, path, product)),
                peer("--gromacs", gromacs, path -> new Gromacs(bench, path, product)),
                peer("--ankh-fft", ankhFft, path -> new AnkhFft(bench, path, product)),
                peer("--other-jdk", otherJdk, Compare::jdk));
        Map<String, Supplier<Plots.Plot>> plots = new Plots(bench, product, peers.tinker(), tinker != null).all();
        List<Measurement> chosen = choose(new Measurements(bench, product, peers), plots.keySet());
        plots.keySet().retainAll(selection);
        Report report = new Report(out.toAbsolutePath(), setting(peers));
        chosen.forEach(measurement -> measure(measurement, report));
        plots.forEach((name, plot) -> draw(name, plot, report));
        System.out.println(report.summary());
    }

    private List<Measurement> choose(Measurements measurements, Set<String> plots) {
        if (pairs < 1 || pairs % 2 == 0) {
            throw new ParameterException(spec.commandLine(), "--pairs must be odd, so that one pair is the median");
        }
        List<Measurement> all = new ArrayList<>(measurements.usual());
        all.addAll(measurements.further());
        for (String name : selection) {
            if (!plots.contains(name) && all.stream().map(Measurement::name).noneMatch(name::equals)) {
                throw new ParameterException(spec.commandLine(), "no rows are called '" + name + "'");
            }
        }
        all.removeIf(measurement -> !selection.contains(measurement.name()));
        return selection.isEmpty() ? measurements.usual() : all;
    }

    private void measure(Measurement measurement, Report report) {
        long start = System.nanoTime();
        try {
            for (int pass = 0; pass < (measurement.repeated() ? pairs : 1); pass++) {
                for (Figure figure : measurement.pass().get()) {
                    if (!figure.timings().stream().allMatch(Product::withinTolerances)) {
                        failures++;
                        System.err.println(figure.label() + ": an error exceeds its tolerance: " + figure.timings());
                    }
                    report.add(measurement.section(), figure);
                }
            }
            System.err.println(measurement.name() + " took " + Math.round((System.nanoTime() - start) / 1e9) + " s");
        } catch (Measurements.Absent absent) {
            System.err.println(measurement.name() + " " + absent.getMessage());
        } catch (RuntimeException failure) {
            failures++;
            System.err.println(measurement.name() + " failed: " + failure.getMessage());
        }
    }

    private String setting(Measurements.Peers peers) {
        StringBuilder text = new StringBuilder(machine());
        if (tinker != null) {
            text.append('\n')
                    .append(peers.tinker().get().version())
                    .append(", ")
                    .append(tinkerBuild)
                    .append('.');
        }
        if (gromacs != null) {
            text.append('\n').append(peers.gromacs().get().version()).append('.');
        }
        return text + "\nMedians of " + pairs + " alternating pairs of runs.";
    }

    private void draw(String name, Supplier<Plots.Plot> measure, Report report) {
        try {
            Plots.Plot plot = measure.get();
            report.add(plot.timings());
            plot.chart().write(out.resolve(name + ".png"));
        } catch (RuntimeException failure) {
            failures++;
            System.out.println(name + " failed: " + failure.getMessage());
        }
    }

    private <T> Supplier<T> peer(String option, Path path, Function<Path, T> create) {
        if (path == null) {
            return () -> {
                throw new Measurements.Absent(option);
            };
        }
        T peer = create.apply(existing(path));
        return () -> peer;
    }

    private Path existing(Path path) {
        if (!Files.exists(path)) {
            throw new ParameterException(spec.commandLine(), path + " does not exist");
        }
        return path.toAbsolutePath();
    }

    private static Jvm jdk(Path home) {
        return new Jvm("on " + home.getFileName(), Map.of("JAVA_HOME", home.toString()));
    }

    private static String machine() {
        String processor = Command.read(Path.of("/proc/cpuinfo"))
                .lines()
                .takeWhile(line -> !line.isBlank())
                .filter(line -> line.matches("(cpu family|model|model name|CPU part)\\s*:.*"))
                .map(line -> line.replaceFirst("\\s*:", "")
                        .replace("model name ", "")
                        .replace("cpu ", ""))
                .collect(Collectors.joining(", "));
        return String.format(
                Locale.ROOT,
                "Processor: %s; %d cores. JDK %s. Load average at the start: %.1f.",
                processor,
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.version"),
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
    }
}
