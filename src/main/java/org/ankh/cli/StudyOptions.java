package org.ankh.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.ankh.cli.OptionTable.Option;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.InputException;
import org.ankh.solver.Method;
import org.ankh.study.Study;
import org.ankh.study.StudyFile;
import org.ankh.study.StudyFile.Entry;
import org.ankh.study.Workload;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Reads the settings of {@code scale} from its study file and its options. A value that {@code energy} also takes is
 * checked by the parser of {@code energy}, so that the two commands cannot disagree.
 */
final class StudyOptions {
    /** A setting that {@code energy} lacks, or that means something else there. An empty default is none. */
    private record Setting(String name, String form, String standard, String meaning) {}

    private static final List<Setting> OWN = List.of(
            new Setting("input", "FILE", "", "The system or a trajectory, in any format that energy reads."),
            new Setting("replicate", "AxBxC", "1x1x1", "Copies of the cell: in all if strong, for each rank if weak."),
            new Setting("ranks", "N,...", "1,2", "The rank counts to run."),
            new Setting("method", "M,...", "auto", "The methods to compare."),
            new Setting("threads", "N", "1", "Threads per rank."),
            new Setting("repeat", "N", "20", "Evaluations in each run; the median counts."),
            new Setting("forces", "yes|no", "no", "Whether to compute forces and the virial too."),
            new Setting("predictor", "yes|no", "no", "Whether the frames are consecutive steps of dynamics."),
            new Setting("van-der-waals", "yes|no", "no", "Whether to add the input's van der Waals term."),
            new Setting("output", "DIR", "", "Where the results go. Default: a new scaling-strong or scaling-weak."),
            new Setting("project", "N,...", "", "Rank counts to project without running them, up to 4096."),
            new Setting("project-replicate", "AxBxC", "", "The copies in the projection. Default: those of the runs."),
            new Setting("latency", "SECONDS", "75e-6", "The projection's time for a message."),
            new Setting("bandwidth", "BYTES", "250e6", "The projection's bytes a second for a rank."));

    /** The settings that are yes or no, each with the option of {@code energy} that a yes stands for. */
    private static final Map<String, String> SWITCHES =
            Map.of("forces", "--forces=/dev/null", "predictor", "--predictor", "van-der-waals", "--van-der-waals");

    /** The options of {@code energy} that make no sense in a study. */
    private static final Set<String> OMITTED = Set.of("--json", "--units", "--dipoles", "--verbose", "--no-replanning");

    private static final Set<String> PATHS = Set.of("key", "multipoles", "coordinates", "hosts");

    final CommandSpec command = CommandSpec.create();
    private final OptionTable table = new OptionTable(command);
    private final Option<Kind> kind =
            table.choice("strong|weak", "", Kind.values(), "Keep the system's size, or grow it with the ranks.");
    private final Option<Path> file = table.path("STUDY", "A study file, such as those in conf/.");
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    private enum Kind {
        STRONG,
        WEAK
    }

    StudyOptions() {
        for (Setting own : OWN) {
            String standard = own.standard().isEmpty() ? "" : " Default: " + own.standard() + ".";
            table.text("--" + own.name(), own.form(), own.meaning() + standard);
        }
        for (OptionSpec option : new EnergyOptions().command.options()) {
            if (command.findOption(option.longestName()) == null && !OMITTED.contains(option.longestName())) {
                command.addOption(OptionSpec.builder(option).build());
            }
        }
    }

    /** Takes the defaults, then the study file, then the parsed options, each over the one before. */
    private void gatherEntries() {
        table.checkValues();
        OWN.stream().filter(own -> !own.standard().isEmpty()).forEach(own -> set("--" + own.name(), own.standard()));
        Path path = file.get();
        if (path != null) {
            entries.putAll(StudyFile.read(path));
        }
        entries.forEach((name, entry) -> {
            if (!command.optionsMap().containsKey("--" + name) || name.equals("help")) {
                throw entry.error("unknown setting '" + name + "'; 'ankh scale --help' lists them");
            }
        });
        for (OptionSpec option : command.options()) {
            if (option.getValue() instanceof String text) {
                set(option.longestName(), text);
            }
        }
    }

    private void set(String option, String text) {
        entries.put(option.substring(2), new Entry(text, option, Path.of("")));
    }

    /** Call it after parsing. */
    Study study() {
        gatherEntries();
        Entry input = entry("input");
        List<String> options = forEnergy();
        EnergyOptions energy = parse(input, options, input.path().toString());
        List<Integer> projected = entries.containsKey("project") ? rankCounts("project") : List.of();
        if (projected.stream().anyMatch(ranks -> ranks > Study.MOST_PROJECTED_RANKS)) {
            throw entry("project").error("at most " + Study.MOST_PROJECTED_RANKS + " ranks can be projected");
        }
        return new Study(
                kind.get() == Kind.WEAK,
                new Workload(
                        energy.input(), options, energy::reader, energy::solver, energy.tolerances(), isYes("forces")),
                list("method", "method", read -> read.method.or(Method.AUTO)),
                new Study.Series(rankCounts("ranks"), copies("replicate")),
                new Study.Series(
                        projected,
                        copies(entries.containsKey("project-replicate") ? "project-replicate" : "replicate")),
                new Study.Network(positive("latency"), positive("bandwidth")));
    }

    @Nullable
    Path output() {
        return entries.containsKey("output") ? entry("output").path() : null;
    }

    /** The checked options of {@code energy} that every run gets. */
    private List<String> forEnergy() {
        List<String> words = new ArrayList<>();
        entries.forEach((name, entry) -> {
            boolean own = OWN.stream().anyMatch(setting -> setting.name().equals(name));
            if (SWITCHES.containsKey(name) && isYes(name)) {
                words.add(SWITCHES.get(name));
            } else if (!own || name.equals("threads") || name.equals("repeat")) {
                String word = "--" + name + "=" + (PATHS.contains(name) ? entry.path() : entry.text());
                int repeats = parse(entry, List.of(word), "FILE").repeat.or(1);
                // The first two evaluations renew routes, so only later ones have the counts that are projected.
                boolean unsettled = name.equals("repeat") && repeats < 3 && entries.containsKey("project");
                words.add(unsettled ? "--repeat=3" : word);
            }
        });
        return words;
    }

    private boolean isYes(String name) {
        String answer = entry(name).text().toLowerCase(Locale.ROOT);
        if (!answer.equals("yes") && !answer.equals("no")) {
            throw entry(name).error(name + " needs yes or no, not '" + answer + "'");
        }
        return answer.equals("yes");
    }

    private List<Integer> rankCounts(String name) {
        return list(name, "ranks", read -> read.ranks.or(1)).stream().sorted().toList();
    }

    private Copies copies(String name) {
        return parse(entry(name), List.of("--replicate=" + entry(name).text()), "FILE")
                .replicate
                .or(Copies.ONE);
    }

    /** Reads each item of a list as the value of an option of {@code energy}. */
    private <T> List<T> list(String name, String option, Function<EnergyOptions, T> meaning) {
        return entry(name).items().stream()
                .map(item -> meaning.apply(parse(entry(name), List.of("--" + option + "=" + item), "FILE")))
                .distinct()
                .toList();
    }

    private double positive(String name) {
        String text = entry(name).text();
        double value = text.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(text) : 0;
        if (value == 0 || Double.isInfinite(value)) {
            throw entry(name).error(name + " needs a positive number, not '" + text + "'");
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

    /** Parses a command line of {@code energy}. A mistake in it is reported at the entry that it came from. */
    private static EnergyOptions parse(Entry origin, List<String> words, String file) {
        EnergyOptions energy = new EnergyOptions();
        List<String> arguments = new ArrayList<>(words);
        arguments.addAll(List.of("--", file));
        try {
            new CommandLine(energy.command).setExpandAtFiles(false).parseArgs(arguments.toArray(String[]::new));
            return energy.checked();
        } catch (ParameterException misuse) {
            String cause = String.valueOf(misuse.getMessage());
            throw cause.startsWith(origin.place()) ? new InputException(cause) : origin.error(cause);
        }
    }
}
