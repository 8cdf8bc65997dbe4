package org.ankh.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ankh.bench.Case.Workload;

/** Tinker's PME on a system's own key, reduced to electrostatics, or its van der Waals term alone. */
final class Tinker {
    static final String NAME = "Tinker";

    /** Added to a key, where later lines win. */
    private static final String SETTINGS = "ewald\newald-cutoff 7\nneighbor-list\npolar-eps 1e-5\ndigits 8\n";

    /**
     * PME gets its defaults, which the default tolerances match: the grid in the key of dhfr2 errs by 1e-4 in energy.
     * The predictor would warm-start the dipoles, and the others print.
     */
    private static final Set<String> DROPPED =
            Set.of("pme-grid", "pme-order", "polar-predict", "polar-print", "verbose", "echo");

    private final Bench bench;
    private final Path programs;
    private final Product product;
    private final Map<Case, Answer> answers = new HashMap<>();
    private final Map<Case, Dynamics> dynamics = new HashMap<>();

    Tinker(Bench bench, Path programs, Product product) {
        this.bench = bench;
        this.programs = programs;
        this.product = product;
    }

    /** The version that its banner gives. */
    String version() {
        Command.Outcome banner = run("analyze", Case.of("watersmall", Workload.ENERGY), 1, "E");
        return NAME + " " + banner.numbers("Version +(\\d+\\.\\d+)")[0];
    }

    /** The options of the case are lines for the key. */
    Timing warm(Case task) {
        return energyAndForces(task).get(task.forces() ? 1 : 0);
    }

    /** The faster of the two passes of {@code timer}, whose neighbour lists never need rebuilding. */
    List<Timing> energyAndForces(Case either) {
        Case task = either.forces() ? either : either.with(Workload.FORCES);
        long repeats = Math.max(1, 100_000 / (bench.atoms(task) * task.workload().cost));
        Answer answer = answers.computeIfAbsent(task, this::gradient);
        Answer exact = product.exact(task);
        Command.Outcome timer = run("timer", task, 1, repeats, "N");
        Answer energy = new Answer(answer.energy(), Answer.NO_FORCES);
        return List.of(
                Timing.of(NAME, either, fastest(timer, "Potential Energy") / repeats, energy, exact),
                Timing.of(NAME, task, fastest(timer, "Energy & Gradient") / repeats, answer, exact));
    }

    private Answer gradient(Case task) {
        Command.Outcome gradient = run("testgrad", task, 1, "Y", "N", "N");
        double[] forces = Arrays.stream(gradient.numbers("^ Anlyt +\\d+ +(\\S+) +(\\S+) +(\\S+)"))
                .map(component -> -component)
                .toArray();
        return new Answer(energy(gradient), forces);
    }

    /** The forces of the van der Waals term alone. Its neighbour list never needs rebuilding. */
    Timing vanDerWaals(Case task) {
        int repeats = 3;
        Command.Outcome timer = vanDerWaalsOnly("timer", task).add(repeats, "N").run();
        return Timing.unchecked(NAME, task, fastest(timer, "Energy & Gradient") / repeats);
    }

    Answer vanDerWaalsEnergy(String system) {
        Command analyze = vanDerWaalsOnly("analyze", Case.of(system, Workload.ENERGY));
        return new Answer(energy(analyze.add("E").run()), Answer.NO_FORCES);
    }

    private Command vanDerWaalsOnly(String program, Case task) {
        return command(program, task, bench.scratch().resolve("tinker"), 1, "vdwterm only\n");
    }

    /** The wall time of {@code analyze} on two threads. */
    Timing whole(Case task) {
        Command.Outcome outcome = run("analyze", task, 2, "E");
        Answer answer = new Answer(energy(outcome), Answer.NO_FORCES);
        return Timing.of(NAME, task, outcome.seconds(), answer, product.exact(task));
    }

    Dynamics dynamics(Case task) {
        return dynamics.computeIfAbsent(task, key -> {
            Path whole = bench.scratch().resolve("dynamics-" + task.system());
            Path rest = bench.scratch().resolve("other-terms");
            return new Dynamics(
                    bench,
                    task,
                    dynamic(task, whole, "polarization mutual\npolar-predict\n"),
                    whole.resolve("system.arc"),
                    dynamic(task, rest.resolve(task.system()), "multipoleterm none\npolarizeterm none\n"));
        });
    }

    /** Steps of 1 fs at 298 K, each saved, until it is stopped. */
    private Command dynamic(Case task, Path directory, String keywords) {
        String motion = "integrator verlet\nthermostat bussi\nrandomseed 1\n";
        return command("dynamic", task, directory, 1, motion + keywords)
                .add(100_000, 1.0, 0.001, 2, 298)
                .environment(Map.of("GFORTRAN_UNBUFFERED_PRECONNECTED", "y"));
    }

    private static double energy(Command.Outcome outcome) {
        return outcome.numbers("Total Potential Energy : +(\\S+)")[0];
    }

    private static double fastest(Command.Outcome timer, String label) {
        return Arrays.stream(timer.numbers(label + " : +(\\S+) Sec")).min().orElseThrow();
    }

    private Command.Outcome run(String program, Case task, int threads, Object... replies) {
        String terms = "multipoleterm only\n" + (task.polarized() ? "polarizeterm\npolarization mutual\n" : "");
        return command(program, task, bench.scratch().resolve("tinker"), threads, terms)
                .add(replies)
                .run();
    }

    private Command command(String program, Case task, Path directory, int threads, String keywords) {
        StringBuilder key = new StringBuilder();
        bench.key(task.system(), directory)
                .lines()
                .filter(line -> !DROPPED.contains(line.strip().split("\\s+")[0].toLowerCase(Locale.ROOT)))
                .forEach(line -> key.append(line).append('\n'));
        key.append(SETTINGS).append(Command.line("openmp-threads", threads));
        for (int i = 0; i < task.options().size(); i += 2) {
            key.append(Command.line(task.options().subList(i, i + 2).toArray()));
        }
        Command.write(directory.resolve("system.xyz"), Command.read(bench.input(task.system(), ".xyz")));
        Command.write(directory.resolve("system.key"), key + keywords);
        return new Command(directory, programs.resolve(program), "system.xyz").pinned(bench.core(), threads);
    }
}
