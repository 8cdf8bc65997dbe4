package org.ankh.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ankh.bench.Case.Workload;
import org.ankh.plan.Tolerances;

/** Runs {@code ankh energy} as a user would.  */
final class Product {
    static final String NAME = "ANKH";

    private static final int ROUNDS = 3;
    private static final int TIMED_STEPS = 5;
    private static final int FRAMES = 120;

    private final Bench bench;
    private final Path launcher;
    private final Map<String, Trajectory> shaken = new HashMap<>();
    private final Map<Case, Answer> exact = new HashMap<>();

    /** A JVM for the product: a name, and the launcher's variables that select it. */
    record Jvm(String name, Map<String, String> environment) {
        static final Jvm DEFAULT = new Jvm("", Map.of());

        static Jvm withFlag(String flag) {
            return new Jvm("`" + flag + "`", Map.of("ANKH_JAVA_OPTS", flag));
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

    /** With one thread, unless the case has more. The JIT compiler has a second core, on which it finishes sooner. */
    Timing warm(Case task, Jvm jvm) {
        Command command = repeated(task, bench.core(), task.cores() > 1).pinned(bench.core(), 2);
        return timing(
                task, task, lastRound(command.environment(jvm.environment()).run()));
    }

    /** As {@link #warm(Case)}, for a case whose options change what the exact answer is. */
    Timing unchecked(Case task) {
        Command command = repeated(task, bench.core(), false).pinned(bench.core(), 2);
        return Timing.unchecked(NAME, task, seconds(lastRound(command.run())));
    }

    /** The mean of two copies that run at once, since two cores of one machine slow each other. */
    Timing twice(Case task) {
        int core = bench.core();
        try (Command.Running first = repeated(task, core, true).pinned(core, 1).start();
                Command.Running second =
                        repeated(task, core + 1, true).pinned(core + 1, 1).start()) {
            Map<String, String> fields = lastRound(first.finish());
            double other = seconds(lastRound(second.finish()));
            return timing(task, task, fields).lasting((seconds(fields) + other) / 2);
        }
    }

    /**
     * Runs rounds of repeats, as identical frames, so that the last comes after the JIT compiler has finished.
     *
     * @param crowded whether that has no core to itself, and so takes longer
     */
    private Command repeated(Case task, int core, boolean crowded) {
        double each = 1e-6 * task.workload().cost * bench.atoms(task) / task.cores();
        // Odd, so that the phases and the time belong to one evaluation.
        long repeats = Math.round(bench.seconds() / ROUNDS / each) | 1;
        int rounds = crowded ? 2 * ROUNDS : ROUNDS;
        Path frames = bench.scratch().resolve(task.system() + "-" + rounds + ".arc");
        if (!Files.exists(frames)) {
            Command.write(
                    frames, Command.read(bench.input(task.system(), ".xyz")).repeat(rounds));
        }
        return oneThread(command(task, frames, core), task).add("--repeat", repeats);
    }

    /** The result of the last round, with the set-up time of the first. */
    private static Map<String, String> lastRound(Command.Outcome outcome) {
        List<String> lines = outcome.text().strip().lines().toList();
        Map<String, String> fields = parse(lines.get(lines.size() - 1));
        fields.put("timing.setup_s", parse(lines.get(0)).get("timing.setup_s"));
        return fields;
    }

    /** The median {@code analysis_s} of the outputs that some options ask for. */
    Timing analysis(Case task, int repeats, Object... options) {
        Command command = oneThread(command(task, bench.core()), task)
                .add("--repeat", repeats)
                .add(options);
        Map<String, String> fields = parse(command.pinned(bench.core(), 2).run().text());
        return Timing.unchecked(NAME, task, Double.parseDouble(fields.get("timing.analysis_s")));
    }

    /** The wall time of a whole command with one evaluation and its own choice of threads, on two cores. */
    Timing whole(Case task, Jvm jvm) {
        Command.Outcome outcome = command(task, bench.core())
                .environment(jvm.environment())
                .pinned(bench.core(), 2)
                .run();
        return timing(task, task, parse(outcome.text())).lasting(outcome.seconds());
    }

    /** The mean {@code evaluation_s} over the last steps of dynamics, with the predictor. */
    Timing steps(Case task, Trajectory trajectory) {
        return follow(task, trajectory, TIMED_STEPS, "--predictor").get(1);
    }

    /** As {@link #unchecked}, for one field of the results, such as the time of a phase. */
    Timing phase(Case task, String field) {
        Command command = repeated(task, bench.core(), false).pinned(bench.core(), 2);
        return Timing.unchecked(
                NAME, task, Double.parseDouble(lastRound(command.run()).get(field)));
    }

    /**
     * The mean of such a field over the steps of a trajectory, with the fields of the last step. The trajectory is
     * played several times, so that the JIT compiler has finished. The jump back to its start counts as a step.
     */
    Timing phaseOverSteps(Case task, Trajectory trajectory, String field) {
        Path looped = bench.scratch().resolve("looped.arc");
        Command.write(looped, Command.read(trajectory.file()).repeat(2 * ROUNDS));
        Command command = oneThread(command(task, looped, bench.core()), task).pinned(bench.core(), 2);
        List<Map<String, String>> results =
                command.run().text().strip().lines().map(Product::parse).toList();
        double seconds = results.subList(results.size() / 2, results.size()).stream()
                .collect(Collectors.averagingDouble(fields -> Double.parseDouble(fields.get(field))));
        return Timing.unchecked(NAME, task, seconds).with(results.get(results.size() - 1));
    }

    /** The wall time of a frame of a trajectory, then its {@code evaluation_s}. Files have a second core. */
    List<Timing> frames(Case task) {
        Trajectory trajectory = shaken.computeIfAbsent(task.system(), name -> Trajectory.shaken(bench, name, FRAMES));
        return follow(task, trajectory, FRAMES / 3);
    }

    /** The means of the wall time and of {@code evaluation_s} over the last frames, with the errors of the last. */
    private List<Timing> follow(Case task, Trajectory trajectory, int timed, Object... options) {
        Command command =
                oneThread(command(task, trajectory.file(), bench.core()), task).add(options);
        try (Command.Running run = command.pinned(bench.core(), 2).start()) {
            List<String> results = new ArrayList<>();
            long[] arrivals = new long[trajectory.frames()];
            for (int frame = 0; frame < arrivals.length; frame++) {
                results.add(run.await("evaluation_s"));
                arrivals[frame] = System.nanoTime();
            }
            run.finish();
            // The last line also waits for the files to be put in place, which happens once in a run.
            int last = arrivals.length - 1;
            double wall = (arrivals[last - 1] - arrivals[last - 1 - timed]) / 1e9 / timed;
            double sum = results.subList(last - timed, last).stream()
                    .mapToDouble(line -> seconds(parse(line)))
                    .sum();
            Timing timing = timing(task, Case.of(trajectory.last(), task.workload()), parse(results.get(last)));
            return List.of(timing.lasting(wall), timing.lasting(sum / timed));
        }
    }

    /** The plain Ewald sum of one cell, times the copies. With polarization, tight tolerances stand in for it. */
    Answer exact(Case task) {
        Case unit = Case.of(task.system(), task.polarized() ? Workload.POLARIZED_FORCES : Workload.FORCES);
        Answer answer = exact.computeIfAbsent(unit, key -> {
            Case tight = unit.with("--tolerance", 1e-7).with("--force-tolerance", 1e-5);
            Command command = command(unit.polarized() ? tight : unit.with("--method", "ewald"), bench.core());
            return answer(unit, parse(command.run().text()));
        });
        return new Answer(answer.energy() * task.copyCount(), answer.forces());
    }

    private Command command(Case task, int core) {
        return command(task, bench.input(task.system(), ".xyz"), core);
    }

    private Command command(Case task, Path input, int core) {
        Command command = new Command(bench.scratch(), launcher, "energy", input, "--json")
                .add("--key", bench.input(task.system(), ".key"))
                .add("--polarization", task.polarized() ? "mutual" : "none", "--replicate", task.copies())
                .add(task.options().toArray());
        return task.forces() ? command.add("--forces", forceFile(core)) : command;
    }

    private static Command oneThread(Command command, Case task) {
        return task.options().contains("--threads") ? command : command.add("--threads", 1);
    }

    private Path forceFile(int core) {
        return bench.scratch().resolve("forces-" + core);
    }

    private static double seconds(Map<String, String> fields) {
        return Double.parseDouble(fields.get("timing.evaluation_s"));
    }

    private Timing timing(Case task, Case reference, Map<String, String> fields) {
        Answer answer = answer(task, fields);
        return Timing.of(NAME, task, seconds(fields), answer, exact(reference)).with(fields);
    }

    /** The forces are those of the last copy of the last frame. */
    private Answer answer(Case task, Map<String, String> fields) {
        double energy = Double.parseDouble(fields.get("energy.total"));
        if (!task.forces()) {
            return new Answer(energy, Answer.NO_FORCES);
        }
        List<String> lines = Command.read(forceFile(bench.core()))
                .lines()
                .filter(line -> !line.startsWith("#") && !line.isBlank())
                .toList();
        double[] forces = lines.stream()
                .skip(lines.size() - bench.atoms(task) / task.copyCount())
                .flatMap(line -> Arrays.stream(line.strip().split("\\s+")))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Answer(energy, forces);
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
