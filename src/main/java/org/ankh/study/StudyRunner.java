package org.ankh.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.JobProjection;
import org.ankh.solver.Method;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a study for {@code ankh scale}: it measures and checks each case, projects the larger ones, and writes
 * the tables and plots. The tables are rewritten after each case, so a failure loses none of the cases before it.
 */
public final class StudyRunner {
    private static final String ERROR = "ankh: error: ";
    private static final int REFUSED = 2;

    private final Study study;
    private final Workload workload;
    private final boolean projects;
    private final CommandRunner program;
    private final Consumer<String> out;
    private final Consumer<String> err;
    private final List<StudyRow> rows = new ArrayList<>();
    private final Set<String> noticesPrinted = new HashSet<>();
    private final List<String> disagreements = new ArrayList<>();

    /** {@code out} gets the text of a table, and {@code err} gets lines of notices. */
    public StudyRunner(Study study, CommandRunner program, Consumer<String> out, Consumer<String> err) {
        this.study = study;
        this.program = program;
        this.out = out;
        this.err = err;
        workload = study.workload();
        projects = !study.projected().ranks().isEmpty();
    }

    /** Throws if a run fails or the energies disagree. Without a directory for the results, it makes a new one. */
    public void run(@Nullable Path output) {
        checkBeforehand();
        Path folder = OutputFolder.claim(output, study.weak() ? "scaling-weak" : "scaling-strong");
        err.accept("ankh: notice: results go to " + folder);
        out.accept(StudyTables.HEADING);
        try {
            study.methods().forEach(method -> runMethod(method, folder));
        } catch (InputException | ComputationException failure) {
            try {
                draw(folder);
            } catch (InputException | ComputationException secondary) {
                err.accept("ankh: warning: " + secondary.getMessage());
            }
            throw failure;
        }
        draw(folder);
        if (!disagreements.isEmpty()) {
            throw new ComputationException(String.join("\n", disagreements));
        }
    }

    /** Refuses now what would otherwise fail only after the first runs. */
    @SuppressWarnings("ReferenceEquality")
    private void checkBeforehand() {
        try (SystemFile file = workload.open(Copies.ONE)) {
            boolean tiles = Stream.of(study.measured(), study.projected())
                    .flatMap(series -> study.cases(Method.AUTO, series).stream())
                    .anyMatch(point -> point.copies().count() > 1);
            if (tiles && !file.box().periodic()) {
                throw new InputException(workload.input() + " has an open boundary, so it cannot be tiled"
                        + (study.weak() ? " as a weak study needs" : ""));
            }
            for (ForceField first = file.forceField(); file.hasNext(); ) {
                file.next();
                if (file.forceField() != first) {
                    throw new InputException(workload.input() + " has frames of different systems; a study takes one");
                }
            }
            if (projects
                    && study.measured().ranks().equals(List.of(1))
                    && study.methods().contains(Method.HYBRID)) {
                throw new InputException("hybrid cannot be projected from a single rank: add 2 to the ranks");
            }
            if (projects) {
                // The library refuses whatever it cannot count. The last frame on one rank shows that cheaply.
                Method method = study.methods().contains(Method.EWALD)
                        ? Method.EWALD
                        : study.methods().get(0);
                JobProjection.of(workload.solver().get().method(method), file, false, 1, Map.of());
            }
        }
    }

    private void runMethod(Method method, Path folder) {
        List<CaseResult> runs = new ArrayList<>();
        for (ScalingCase point : study.cases(method, study.measured())) {
            CaseResult run = measure(point);
            runs.add(run);
            boolean agrees = energyAgrees(run);
            // The measurement is saved before it is counted, which may take long or fail.
            add(new StudyRow(run, runs.get(0), rates(run), agrees, null), folder);
            if (projects) {
                rows.set(rows.size() - 1, new StudyRow(run, runs.get(0), rates(run), agrees, countsMatch(run)));
                StudyTables.write(folder, workload.input(), rows);
            }
        }
        if (projects) {
            CaseResult model = model(method, runs);
            PhaseRates rates = rates(model);
            for (ScalingCase point : study.cases(method, study.projected())) {
                CaseResult projection = rates.time(workload.count(point, model), study.network());
                add(new StudyRow(projection, runs.get(0), rates, null, null), folder);
            }
        }
    }

    private void add(StudyRow row, Path folder) {
        out.accept(StudyTables.line(row));
        rows.add(row);
        StudyTables.write(folder, workload.input(), rows);
    }

    /** Runs a case. Its notices are passed on, each once in the study, and its error ends the study. */
    private CaseResult measure(ScalingCase point) {
        CommandRunner.Outcome outcome = program.run(workload.command(point));
        int cause = outcome.status() == 0 ? -1 : outcome.err().indexOf(ERROR);
        String notices = cause < 0 ? outcome.err() : outcome.err().substring(0, cause);
        notices.lines().filter(noticesPrinted::add).forEach(err);
        if (outcome.status() == 0) {
            return ResultParser.parse(point, outcome.out());
        }
        String message = point + ": "
                + (cause < 0
                        ? "the run ended with status " + outcome.status()
                        : outcome.err().substring(cause + ERROR.length()).strip());
        throw outcome.status() == REFUSED ? new InputException(message) : new ComputationException(message);
    }

    /** Compares a run's energies with those of every earlier run that agreed, of any method. */
    private boolean energyAgrees(CaseResult run) {
        Optional<String> fault = rows.stream()
                .filter(row -> Boolean.TRUE.equals(row.energyAgrees()))
                .flatMap(row -> StudyChecks.energies(run, row.run(), workload.tolerances()).stream())
                .findFirst();
        fault.ifPresent(disagreements::add);
        return fault.isEmpty();
    }

    private boolean countsMatch(CaseResult run) {
        Optional<String> fault = StudyChecks.counts(run, workload.count(run.point(), run));
        fault.ifPresent(text -> err.accept("ankh: warning: the projection miscounts " + run.point() + ": " + text));
        return fault.isEmpty();
    }

    /**
     * The run whose plan and rates the projection takes. On a few ranks {@code auto} may choose {@code fft}, which it
     * would not on many, so the study then makes a further run with an octree.
     */
    private CaseResult model(Method method, List<CaseResult> runs) {
        List<CaseResult> usable = runs.stream()
                .filter(run -> method == Method.FFT || run.depth() > 0)
                .toList();
        if (usable.isEmpty() && method == Method.AUTO) {
            ScalingCase like = largest(runs).point();
            ScalingCase point = new ScalingCase(Method.FMM, like.copies(), like.ranks());
            err.accept("ankh: notice: the projection takes its plan and rates from a further run: " + point);
            usable = Stream.of(measure(point)).filter(run -> run.depth() > 0).toList();
        }
        if (usable.isEmpty()) {
            throw new InputException(
                    "no run had an octree to take rates from: measure a larger system, or on more ranks");
        }
        return largest(usable);
    }

    /** The run on the most ranks that had a core for each thread, or else the first run. */
    private static CaseResult largest(List<CaseResult> runs) {
        return runs.stream()
                .filter(run -> !run.cost().oversubscribed())
                .reduce((smaller, larger) -> larger)
                .orElse(runs.get(0));
    }

    private PhaseRates rates(CaseResult run) {
        return new PhaseRates(run, workload.forces());
    }

    private void draw(Path folder) {
        if (!rows.isEmpty()) {
            new StudyPlots(study, rows).write(folder);
        }
    }
}
