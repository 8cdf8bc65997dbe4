package org.ankh.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.plan.Algorithm;
import org.jspecify.annotations.Nullable;

/** Carries out a study. The tables are rewritten after each case, so a failure loses none of those before it. */
public final class Campaign {
    private static final String ERROR = "ankh: error: ";
    private static final int REFUSED = 2;

    private final Study study;
    private final CommandRunner program;
    private final Consumer<String> out;
    private final Consumer<String> err;
    private final List<Row> rows = new ArrayList<>();
    private final Set<String> relayed = new HashSet<>();
    private final List<String> faults = new ArrayList<>();

    /** Gives {@code out} the text of a table, and {@code err} lines of notices. */
    public Campaign(Study study, CommandRunner program, Consumer<String> out, Consumer<String> err) {
        this.study = study;
        this.program = program;
        this.out = out;
        this.err = err;
    }

    /** Throws if a run fails or a check does. Without a directory for the results, it makes a new one. */
    public void run(@Nullable Path output) {
        check();
        Path folder = Folder.claim(output, study.weak() ? "scaling-weak" : "scaling-strong");
        err.accept("ankh: notice: results go to " + folder);
        out.accept(Tables.HEADING);
        try {
            for (Algorithm method : study.methods()) {
                runMethod(method, folder);
            }
        } catch (InputException | ComputationException failure) {
            try {
                draw(folder);
            } catch (ComputationException secondary) {
                err.accept("ankh: warning: " + secondary.getMessage());
            }
            throw failure;
        }
        draw(folder);
        if (!faults.isEmpty()) {
            throw new ComputationException(String.join("\n", faults));
        }
    }

    /** Refuses now what would otherwise fail after the first runs. */
    private void check() {
        boolean periodic = study.subject().unit().cell().periodic();
        for (Study.Series series : List.of(study.measured(), study.projected())) {
            if (study.points(Algorithm.AUTO, series).stream()
                            .anyMatch(point -> point.copies().count() > 1)
                    && !periodic) {
                throw new InputException(study.subject().input() + " has an open boundary, so it cannot be tiled"
                        + (study.weak() ? " as a weak study needs" : ""));
            }
        }
        if (projects()) {
            Projection.check(study);
        }
    }

    private void runMethod(Algorithm method, Path folder) {
        List<Run> runs = new ArrayList<>();
        for (Point point : study.points(method, study.measured())) {
            Run run = measure(point);
            runs.add(run);
            Row row = new Row(run, runs.get(0), rates(run), energyAgrees(run), null);
            out.accept(Tables.line(row));
            rows.add(row);
            save(folder);
            if (projects()) {
                rows.set(
                        rows.size() - 1,
                        new Row(run, row.baseline(), row.rates(), row.energyAgrees(), countsMatch(run)));
                save(folder);
            }
        }
        if (projects()) {
            project(method, runs, folder);
        }
    }

    private void project(Algorithm method, List<Run> runs, Path folder) {
        Run model = model(method, runs);
        Rates rates = rates(model);
        for (Point point : study.points(method, study.projected())) {
            Run run = rates.time(new Projection(study.subject()).count(point, model), study.network());
            Row row = new Row(run, runs.get(0), rates, null, null);
            out.accept(Tables.line(row));
            rows.add(row);
            save(folder);
        }
    }

    private Run measure(Point point) {
        CommandRunner.Outcome outcome = program.run(study.subject().command(point));
        int cause = outcome.status() == 0 ? -1 : outcome.err().indexOf(ERROR);
        String notices = cause < 0 ? outcome.err() : outcome.err().substring(0, cause);
        notices.lines().filter(relayed::add).forEach(err);
        if (outcome.status() == 0) {
            return ResultLine.parse(point, outcome.out());
        }
        String message = point + ": "
                + (cause < 0
                        ? "the run ended with status " + outcome.status()
                        : outcome.err().substring(cause + ERROR.length()).strip());
        throw outcome.status() == REFUSED ? new InputException(message) : new ComputationException(message);
    }

    /** Against every earlier run, of any method. */
    private boolean energyAgrees(Run run) {
        EnergyCheck check = new EnergyCheck(study.subject().job().tolerances());
        Optional<String> fault = rows.stream()
                .filter(row -> Boolean.TRUE.equals(row.energyAgrees()))
                .flatMap(row -> check.disagreement(run, row.run()).stream())
                .findFirst();
        fault.ifPresent(faults::add);
        return fault.isEmpty();
    }

    private boolean countsMatch(Run run) {
        Optional<String> fault = new Projection(study.subject()).mismatch(run);
        fault.ifPresent(text -> err.accept("ankh: warning: the projection miscounts " + run.point() + ": " + text));
        return fault.isEmpty();
    }

    /**
     * The run whose plan and rates are projected. On a few ranks auto may choose fft, which it would not on many, so it
     * gets a further run with an octree.
     */
    private Run model(Algorithm method, List<Run> runs) {
        if (method == Algorithm.FFT) {
            return largest(runs);
        }
        List<Run> trees = runs.stream().filter(run -> run.depth() > 0).toList();
        if (trees.isEmpty() && method == Algorithm.AUTO) {
            Point point = new Point(
                    Algorithm.FMM,
                    largest(runs).point().copies(),
                    largest(runs).point().ranks());
            err.accept("ankh: notice: the projection takes its plan and rates from a further run: " + point);
            trees = Stream.of(measure(point)).filter(run -> run.depth() > 0).toList();
        }
        if (trees.isEmpty()) {
            throw new InputException(
                    "no run had an octree to take rates from: measure a larger system, or on more ranks");
        }
        return largest(trees);
    }

    /** Among those that had cores enough, if one had. */
    private static Run largest(List<Run> runs) {
        return runs.stream()
                .filter(run -> !run.costs().oversubscribed())
                .reduce((smaller, larger) -> larger)
                .orElse(runs.get(0));
    }

    private Rates rates(Run run) {
        Job job = study.subject().job();
        return new Rates(run, job.forces() || job.polarization() != PolarizationMode.NONE);
    }

    private boolean projects() {
        return !study.projected().ranks().isEmpty();
    }

    private void save(Path folder) {
        Tables.write(folder, study.subject().input(), rows);
    }

    private void draw(Path folder) {
        if (!rows.isEmpty()) {
            new Plots(study, rows).write(folder);
        }
    }
}
