package org.ankh.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ankh.bench.Case.Workload;

/** Tinker's PME on a system's own key, reduced to electrostatics, with neighbour lists that never need rebuilding. */
final class Tinker {
    static final String NAME = "Tinker";

    /** Added to a key, where later lines win. */
    private static final List<String> SETTINGS =
            List.of("ewald", "ewald-cutoff 7", "neighbor-list", "polar-eps 1e-5", "openmp-threads 1", "digits 8");

    /**
     * PME gets its defaults, which the default tolerances match: the grid in the key of dhfr2 errs by 1e-4 in energy.
     * The predictor would warm-start the dipoles, and the others print.
     */
    private static final Set<String> DROPPED =
            Set.of("pme-grid", "pme-order", "polar-predict", "polar-print", "verbose", "echo");

    private final Bench bench;
    private final Path programs;
    private final Product product;
    private final Map<Case, List<Timing>> timings = new HashMap<>();

    Tinker(Bench bench, Path programs, Product product) {
        this.bench = bench;
        this.programs = programs;
        this.product = product;
    }

    /** The faster of the two passes of {@code timer}. The options of the case are lines for the key. */
    Timing warm(Case task) {
        Case both = task.forces() ? task : task.with(Workload.FORCES);
        return timings.computeIfAbsent(both, this::time).get(task.forces() ? 1 : 0);
    }

    private List<Timing> time(Case task) {
        long repeats = Math.max(1, 100_000 / (bench.atoms(task) * task.workload().cost));
        Command.Outcome timer = run("timer", task, repeats, "N");
        Command.Outcome gradient = run("testgrad", task, "Y", "N", "N");
        double energy = energy(gradient);
        double[] forces = Arrays.stream(gradient.numbers("^ Anlyt +\\d+ +(\\S+) +(\\S+) +(\\S+)"))
                .map(component -> -component)
                .toArray();
        Answer exact = product.exact(task);
        return List.of(
                Timing.of(
                        NAME,
                        task.with(Workload.ENERGY),
                        fastest(timer, "Potential Energy") / repeats,
                        new Answer(energy, Answer.NO_FORCES),
                        exact),
                Timing.of(
                        NAME, task, fastest(timer, "Energy & Gradient") / repeats, new Answer(energy, forces), exact));
    }

    /** The wall time of {@code analyze}. */
    Timing whole(Case task) {
        Command.Outcome outcome = run("analyze", task, "E");
        Answer answer = new Answer(energy(outcome), Answer.NO_FORCES);
        return Timing.of(NAME + ", whole command", task, outcome.seconds(), answer, product.exact(task));
    }

    private static double energy(Command.Outcome outcome) {
        return outcome.numbers("Total Potential Energy : +(\\S+)")[0];
    }

    private static double fastest(Command.Outcome timer, String label) {
        return Arrays.stream(timer.numbers(label + " : +(\\S+) Sec")).min().orElseThrow();
    }

    private Command.Outcome run(String program, Case task, Object... answers) {
        Path directory = bench.scratch().resolve("tinker");
        Command.write(directory.resolve("system.xyz"), Command.read(bench.input(task.system(), ".xyz")));
        Command.write(directory.resolve("system.key"), key(task, directory));
        return new Command(directory, programs.resolve(program), "system.xyz")
                .add(answers)
                .pinned(bench.core(), 1)
                .run();
    }

    /** Also copies the parameter file, since Tinker cannot read a long path or one with spaces. */
    private String key(Case task, Path directory) {
        StringBuilder key = new StringBuilder();
        for (String line : Command.read(bench.input(task.system(), ".key")).split("\\R")) {
            String[] words = line.strip().split("\\s+");
            String keyword = words[0].toLowerCase(Locale.ROOT);
            if (keyword.equals("parameters")) {
                Path file = bench.systems().resolve(words[1].replaceFirst("(\\.prm)?$", ".prm"));
                Command.write(directory.resolve(file.getFileName()), Command.read(file));
                key.append("parameters ").append(file.getFileName()).append('\n');
            } else if (!DROPPED.contains(keyword)) {
                key.append(line).append('\n');
            }
        }
        SETTINGS.forEach(line -> key.append(line).append('\n'));
        for (int i = 0; i < task.options().size(); i += 2) {
            key.append(String.join(" ", task.options().subList(i, i + 2))).append('\n');
        }
        return key + "multipoleterm only\n" + (task.polarized() ? "polarizeterm\npolarization mutual\n" : "");
    }
}
