package org.ankh.bench;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
                        + " The exit status is 1 if a run failed, whatever the verdicts.")
public final class Compare implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--systems", required = true, paramLabel = "DIR", description = "Tinker's example folder.")
    private Path systems;

    @Option(names = "--tinker", paramLabel = "DIR", description = "Holds Tinker's timer, testgrad and analyze.")
    private Path tinker;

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

    @Option(names = "--seconds", paramLabel = "S", description = "Rough length of each warm run. Default: 5.")
    private double seconds = 5;

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    private boolean help;

    @Parameters(
            paramLabel = "ROWS",
            description = "Default: all of energy forces polarization small charges ankh-fft near methods size threads"
                    + " ranks cold heap jvm allocation huge, and the plots time-atoms time-accuracy phases.")
    private List<String> selection = new ArrayList<>();

    private int failures;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Compare()).execute(args));
    }

    @Override
    public Integer call() throws IOException {
        Path scratch = Files.createTempDirectory("ankh-compare");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(scratch)));
        run(new Bench(existing(systems), scratch, core, seconds));
        System.out.println("Tables and plots are in " + out);
        return failures == 0 ? 0 : 1;
    }

    /** Also after an interrupt. */
    private static void cleanUp(Path scratch) {
        ProcessHandle.current().children().forEach(ProcessHandle::destroy);
        try (Stream<Path> files = Files.walk(scratch)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException problem) {
            System.err.println("cannot remove " + scratch + ": " + problem.getMessage());
        }
    }

    private void run(Bench bench) {
        Product product = new Product(bench, Path.of(System.getProperty("ankh.root"), "mpi-launch", "ankh"));
        Targets.Peers peers = new Targets.Peers(
                peer("--tinker", tinker, path -> new Tinker(bench, path, product)),
                peer("--gromacs", gromacs, path -> new Gromacs(bench, path, product)),
                peer("--ankh-fft", ankhFft, path -> new AnkhFft(bench, path, product)),
                peer("--other-jdk", otherJdk, Compare::jdk));
        Map<String, List<Target>> groups = new Targets(bench, product, peers).groups();
        Map<String, Supplier<Plots.Plot>> plots = new Plots(bench, product, peers.tinker(), tinker != null).all();
        for (String name : selection) {
            if (!groups.containsKey(name) && !plots.containsKey(name)) {
                throw new ParameterException(spec.commandLine(), "no rows are called '" + name + "'");
            }
        }
        if (!selection.isEmpty()) {
            groups.keySet().retainAll(selection);
            plots.keySet().retainAll(selection);
        }
        Report report = new Report(out.toAbsolutePath(), machine());
        groups.values().forEach(group -> group.forEach(target -> measure(target, report)));
        plots.forEach((name, plot) -> draw(name, plot, report));
    }

    private void measure(Target target, Report report) {
        try {
            report.add(target, target.measure().get());
        } catch (Targets.Absent absent) {
            report.addUnmeasured(target, "not run: " + absent.getMessage());
        } catch (RuntimeException failure) {
            failures++;
            report.addUnmeasured(target, "failed: " + failure.getMessage());
        }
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
                throw new Targets.Absent(option);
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
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
        return String.format(
                Locale.ROOT,
                "%s, %d cores, JDK %s. Load average at the start: %.1f.",
                processor,
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.version"),
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
    }
}
