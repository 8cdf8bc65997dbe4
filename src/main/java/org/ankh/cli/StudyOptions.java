package org.ankh.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.InputException;
import org.ankh.plan.Algorithm;
import org.ankh.study.Study;
import org.ankh.study.StudyFile;
import org.ankh.study.StudyFile.Entry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** The settings of {@code scale}, from its file and its options. The parser of {@code energy} reads the values. */
final class StudyOptions {
    /** Name, form and meaning. */
    private static final List<List<String>> OWN = List.of(
            List.of("input", "FILE", "The system or a trajectory, in any format that energy reads."),
            List.of("replicate", "AxBxC", "Copies of the cell: in all if strong, for each rank if weak."),
            List.of("ranks", "N,...", "The rank counts to run. Default: 1,2."),
            List.of("method", "M,...", "The methods to compare. Default: auto."),
            List.of("threads", "N", "Threads per rank. Default: 1."),
            List.of("repeat", "N", "Evaluations in each run; the median counts. Default: 20."),
            List.of("forces", "yes|no", "Whether to compute forces and the virial too. Default: no."),
            List.of("predictor", "yes|no", "Whether the frames are consecutive steps of dynamics. Default: no."),
            List.of("output", "DIR", "Where the results go. Default: a new scaling-strong or scaling-weak."),
            List.of("project", "N,...", "Rank counts to project without running them, up to 4096."),
            List.of("project-replicate", "AxBxC", "The copies in the projection. Default: those of the runs."),
            List.of("latency", "SECONDS", "The projection's time for a message. Default: 75e-6."),
            List.of("bandwidth", "BYTES", "The projection's bytes a second for a rank. Default: 250e6."));

    private static final Map<String, String> DEFAULTS = Map.of(
            "replicate",
            "1x1x1",
            "ranks",
            "1 2",
            "method",
            "auto",
            "threads",
            "1",
            "repeat",
            "20",
            "forces",
            "no",
            "predictor",
            "no",
            "latency",
            "75e-6",
            "bandwidth",
            "250e6");

    /** The options of {@code energy} that make no sense in a study. */
    private static final Set<String> OMITTED = Set.of("--json", "--units", "--dipoles", "--verbose");

    private static final Set<String> PATHS = Set.of("key", "multipoles", "coordinates", "hosts");

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final boolean weak;

    private enum Kind {
        STRONG,
        WEAK
    }

    /** Takes the values of a parsed command. */
    StudyOptions(CommandSpec command) {
        weak = new Option(command.positionalParameters().get(0)).oneOf(Kind.values()) == Kind.WEAK;
        DEFAULTS.forEach((name, text) -> entries.put(name, new Entry(text, "--" + name, Path.of(""))));
        Path file = new Option(command.positionalParameters().get(1)).path();
        if (file != null) {
            entries.putAll(StudyFile.read(file));
        }
        entries.forEach((name, entry) -> {
            if (!command.optionsMap().containsKey("--" + name) || name.equals("help")) {
                throw entry.error("unknown setting '" + name + "'; 'ankh scale --help' lists them");
            }
        });
        for (OptionSpec option : command.options()) {
            if (option.getValue() instanceof String text) {
                entries.put(option.longestName().substring(2), new Entry(text, option.longestName(), Path.of("")));
            }
        }
    }

    static void declare(CommandSpec command) {
        command.usageMessage().sortOptions(false).abbreviateSynopsis(true).optionListHeading("%nOptions:%n");
        Option.addPositional(command, "strong|weak", "Keep the system's size, or grow it with the ranks.", true);
        Option.addPositional(command, "STUDY", "A study file, such as those in conf/.", false);
        for (List<String> setting : OWN) {
            Option.add(command, "--" + setting.get(0), setting.get(1), setting.get(2));
        }
        CommandSpec energy = CommandSpec.create();
        Options.declare(energy);
        for (OptionSpec option : energy.options()) {
            if (command.findOption(option.longestName()) == null && !OMITTED.contains(option.longestName())) {
                command.addOption(OptionSpec.builder(option).build());
            }
        }
    }

    Study study(Study.Subject subject) {
        Copies copies = value("replicate", "replicate", Settings::copies);
        List<Integer> projected = entries.containsKey("project") ? rankCounts("project") : List.of();
        if (projected.stream().anyMatch(ranks -> ranks > Study.MOST_PROJECTED_RANKS)) {
            throw entry("project").error("at most " + Study.MOST_PROJECTED_RANKS + " ranks can be projected");
        }
        boolean larger = entries.containsKey("project-replicate");
        List<Algorithm> methods =
                list("method", "method", read -> read.request().method());
        return new Study(
                weak,
                subject,
                methods,
                new Study.Series(rankCounts("ranks"), copies),
                new Study.Series(
                        projected, larger ? value("project-replicate", "replicate", Settings::copies) : copies),
                new Study.Network(positive("latency"), positive("bandwidth")));
    }

    @Nullable
    Path output() {
        return entries.containsKey("output") ? entry("output").path() : null;
    }

    /** The checked options that every run gets. */
    List<String> forEnergy() {
        List<String> words = new ArrayList<>();
        entries.forEach((name, entry) -> {
            boolean own = OWN.stream().anyMatch(setting -> setting.get(0).equals(name));
            if (!own || name.equals("threads") || name.equals("repeat")) {
                String word = "--" + name + "=" + (PATHS.contains(name) ? entry.path() : entry.text());
                int repeats = parse(entry, List.of(word), "FILE").repeats();
                // The first two evaluations renew routes, so only later ones have the counts that are projected.
                boolean unsettled = name.equals("repeat") && repeats < 3 && entries.containsKey("project");
                words.add(unsettled ? "--repeat=3" : word);
            }
        });
        if (affirmed("forces")) {
            words.add("--forces=/dev/null");
        }
        if (affirmed("predictor")) {
            words.add("--predictor");
        }
        return words;
    }

    private boolean affirmed(String name) {
        String answer = entry(name).text().toLowerCase(Locale.ROOT);
        if (!answer.equals("yes") && !answer.equals("no")) {
            throw entry(name).error(name + " needs yes or no, not '" + answer + "'");
        }
        return answer.equals("yes");
    }

    /** What {@code energy} makes of those options and the input. */
    Settings energySettings() {
        Entry input = entry("input");
        return parse(input, forEnergy(), input.path().toString());
    }

    private List<Integer> rankCounts(String name) {
        return list(name, "ranks", Settings::ranks).stream().sorted().toList();
    }

    private <T> T value(String name, String option, Function<Settings, T> meaning) {
        return meaning.apply(
                parse(entry(name), List.of("--" + option + "=" + entry(name).text()), "FILE"));
    }

    private <T> List<T> list(String name, String option, Function<Settings, T> meaning) {
        return entry(name).items().stream()
                .map(item -> meaning.apply(parse(entry(name), List.of("--" + option + "=" + item), "FILE")))
                .distinct()
                .toList();
    }

    private double positive(String name) {
        String text = entry(name).text();
        double value = text.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(text) : 0;
        if (value == 0 || Double.isInfinite(value)) {
            throw entry(name)
                    .error(name + " needs a positive number such as " + DEFAULTS.get(name) + ", not '" + text + "'");
        }
        return value;
    }

    private Entry entry(String name) {
        Entry entry = entries.get(name);
        if (entry == null) {
            throw new InputException("the study has no " + name + ": name a study file, or give --" + name);
        }
        return entry;
    }

    private static Settings parse(Entry origin, List<String> words, String file) {
        CommandSpec energy = CommandSpec.create();
        Options.declare(energy);
        List<String> arguments = new ArrayList<>(words);
        arguments.addAll(List.of("--", file));
        try {
            new CommandLine(energy).setExpandAtFiles(false).parseArgs(arguments.toArray(String[]::new));
            return new Options(energy).settings(1);
        } catch (ParameterException misuse) {
            String cause = String.valueOf(misuse.getMessage());
            throw cause.startsWith(origin.place()) ? new InputException(cause) : origin.error(cause);
        }
    }
}
