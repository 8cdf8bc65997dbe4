package org.ankh.cli;

import org.ankh.comm.Team;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Electrostatics;
import org.ankh.forcefield.Evaluated;
import org.ankh.forcefield.Job;
import org.ankh.model.InputException;
import org.ankh.report.FrameReport;
import org.ankh.report.PlanSummary;
import org.ankh.report.Reporter;

/** One rank's way through {@code ankh energy}: set up once, then evaluate and report frame by frame. */
final class EnergyRun {
    private final Team team;
    private final Context context;
    private final Settings settings;
    private final Agreement agreement;
    private final Stopwatch stopwatch;
    private final ProgressBar bar;

    EnergyRun(Team team, Context context, Settings settings) {
        this.team = team;
        this.context = context;
        this.settings = settings;
        agreement = new Agreement(team.ranks(), context);
        stopwatch = new Stopwatch(team, context.localRanks());
        bar = new ProgressBar(context.err(), context.leads() && Boolean.getBoolean("ankh.terminal"));
    }

    void run() {
        agreement.attempt(this::checkRanks);
        try (Frames frames = new Frames(agreement, settings);
                AtomFiles files = new AtomFiles(agreement, settings)) {
            Job job = frames.open();
            files.open(frames.files());
            Electrostatics electrostatics = stopwatch.setUp(() -> {
                Electrostatics prepared = new Electrostatics(team, job);
                prepared.prepare(frames.current());
                return prepared;
            });
            settings.explainSubstitution(electrostatics.plan(), context);
            Reporter reporter = settings.reporter(frames.hasNext());
            while (true) {
                publish(reporter, compute(electrostatics, frames), files, !frames.hasNext());
                if (!frames.hasNext()) {
                    return;
                }
                frames.advance();
            }
        }
    }

    /** Under a plain mpjrun the ranks exist already, and --ranks cannot change them. */
    private void checkRanks() {
        int started = team.ranks().size();
        if (settings.ranks() != 1 && settings.ranks() != started) {
            throw new InputException("--ranks is " + settings.ranks() + ", but the job was started on " + started);
        }
    }

    private FrameReport compute(Electrostatics electrostatics, Frames frames) {
        Configuration configuration = frames.current();
        if (frames.number() > 1) {
            bar.show(frames.number(), frames.progress());
        }
        try {
            Evaluated result = stopwatch.evaluate(() -> electrostatics.evaluate(configuration));
            for (int repeat = 1; repeat < settings.repeats(); repeat++) {
                result = stopwatch.evaluate(() -> electrostatics.evaluate(configuration));
            }
            PlanSummary choice = PlanSummary.of(
                    electrostatics.plan(), result.atoms(), team.ranks().size());
            return new FrameReport(frames.number(), choice, result, settings.forces() != null, stopwatch.finishFrame());
        } finally {
            bar.hide();
        }
    }

    /** The files are in place before the last result shows, so that a script may act on it. */
    private void publish(Reporter reporter, FrameReport report, AtomFiles files, boolean last) {
        files.append(report.frame(), report.result());
        if (last) {
            files.commit();
        }
        agreement.attempt(() -> {
            if (context.leads()) {
                context.output(reporter.frame(report));
            }
        });
    }
}
