package org.ankh.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ankh.bench.Case.Workload;
import org.ankh.plan.Tolerances;

/** Runs {@code ankh energy} as a user would. Each case is timed once, however many rows need it. */
final class Product {
    static final String NAME = "ANKH";

    private static final int FEWEST_REPEATS = 5;

    private final Bench bench;
    private final Path launcher;
    private final Map<List<Object>, Timing> timings = new HashMap<>();
    private final Map<Case, Answer> exact = new HashMap<>();

    /** A JVM for the product: a name, and the launcher's variables that select it. */
    record Jvm(String name, Map<String, String> environment) {
        static final Jvm DEFAULT = new Jvm("", Map.of());

        static Jvm withFlag(String flag) {
            return new Jvm(flag, Map.of("ANKH_JAVA_OPTS", flag));
        }
    }

    Product(Bench bench, Path launcher) {
        this.bench = bench;
        this.launcher = launcher;
    }

    /** True for a peer, which promises nothing. */
    static boolean withinTolerances(Timing timing) {
        Case task = timing.task();
        return timing.fields().isEmpty()
                || (timing.energyError() <= task.option("--tolerance", Tolerances.DEFAULT.energy())
                        && !(timing.forceError() > task.option("--force-tolerance", Tolerances.DEFAULT.force())));
    }

    Timing warm(Case task) {
        return warm(task, Jvm.DEFAULT);
    }

    /** The median of enough repeats that most come after the JIT compiler has finished. */
    Timing warm(Case task, Jvm jvm) {
        return timings.computeIfAbsent(List.of(task, jvm), key -> {
            double each = 1e-6 * task.workload().cost * bench.atoms(task) / task.cores();
            // Odd, so that the phases and the time belong to one evaluation.
            long repeats = Math.max(FEWEST_REPEATS, Math.round(bench.seconds() / each)) | 1;
            Command command = command(task).add("--repeat", repeats);
            return timing(task, jvm, command.pinned(bench.core(), task.cores()), false);
        });
    }

    /** The wall time of a whole command with one evaluation, pinned or free to use every core. */
    Timing whole(Case task, Jvm jvm, boolean pinned) {
        Command command = command(task);
        return timing(task, jvm, pinned ? command.pinned(bench.core(), task.cores()) : command, true);
    }

    /** The plain Ewald sum of one cell, times the copies. With polarization, tight tolerances stand in for it. */
    Answer exact(Case task) {
        Case unit = Case.of(task.system(), task.polarized() ? Workload.POLARIZED_FORCES : Workload.FORCES);
        Answer answer = exact.computeIfAbsent(unit, key -> {
            Case free = unit.with("--threads", Runtime.getRuntime().availableProcessors());
            Case tight = free.with("--tolerance", 1e-7).with("--force-tolerance", 1e-5);
            return answer(
                    unit,
                    parse(command(unit.polarized() ? tight : free.with("--method", "ewald"))
                            .run()
                            .text()));
        });
        return new Answer(answer.energy() * task.copyCount(), answer.forces());
    }

    private Command command(Case task) {
        Command command = new Command(bench.scratch(), launcher, "energy", bench.input(task.system(), ".xyz"), "--json")
                .add("--polarization", task.polarized() ? "mutual" : "none", "--replicate", task.copies())
                .add(task.options().toArray());
        if (!task.options().contains("--threads")) {
            command.add("--threads", 1);
        }
        return task.forces() ? command.add("--forces", forceFile()) : command;
    }

    private Path forceFile() {
        return bench.scratch().resolve("forces");
    }

    private Timing timing(Case task, Jvm jvm, Command command, boolean whole) {
        Command.Outcome outcome = command.environment(jvm.environment()).run();
        Map<String, String> fields = parse(outcome.text());
        Answer answer = answer(task, fields);
        double seconds = whole ? outcome.seconds() : Double.parseDouble(fields.get("timing.evaluation_s"));
        String program = (NAME + " " + jvm.name()).strip() + (whole ? ", whole command" : "");
        return Timing.of(program, task, seconds, answer, exact(task)).with(fields);
    }

    /** Of a tiled system, the forces are those of the first copy. */
    private Answer answer(Case task, Map<String, String> fields) {
        double[] forces = !task.forces()
                ? Answer.NO_FORCES
                : Command.read(forceFile())
                        .lines()
                        .filter(line -> !line.startsWith("#") && !line.isBlank())
                        .limit(bench.atoms(task) / task.copyCount())
                        .flatMap(line -> Arrays.stream(line.strip().split("\\s+")))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
        return new Answer(Double.parseDouble(fields.get("energy.total")), forces);
    }

    private static Map<String, String> parse(String json) {
        Map<String, String> fields = new LinkedHashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    String pointer = parser.getParsingContext().pathAsPointer().toString();
                    fields.put(pointer.substring(1).replace('/', '.'), parser.getText());
                }
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
        return fields;
    }
}
