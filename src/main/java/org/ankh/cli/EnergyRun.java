package org.ankh.cli;

import java.util.Arrays;
import org.ankh.comm.Ranks;
import org.ankh.engine.Heap;
import org.ankh.model.InputException;
import org.ankh.report.FrameReport;
import org.ankh.report.PlanSummary;
import org.ankh.report.Reporter;
import org.ankh.solver.Atoms;
import org.ankh.solver.Box;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;

/** One rank's way through {@code ankh energy}, as a client of the library: plan once, then frame by frame. */
final class EnergyRun {
    /** More than any plan takes for an atom, and the most atoms whose tables fit a rank's arrays. */
    private static final double MOST_BYTES_PER_ATOM = 5000;

    private static final long MOST_ATOMS_PER_RANK = 1 << 28;

    private final Ranks ranks;
    private final Context context;
    private final Settings settings;
    private final Agreement agreement;
    private final Stopwatch stopwatch;
    private final ProgressBar bar;
    private final ForceFieldResult result = new ForceFieldResult();

    EnergyRun(Context context, Settings settings) {
        this.context = context;
        this.settings = settings;
        ranks = new Ranks(context.communicator());
        agreement = new Agreement(ranks, context);
        stopwatch = new Stopwatch(ranks, settings.threads(), context.localRanks());
        bar = new ProgressBar(context.err(), context.leads() && Boolean.getBoolean("ankh.terminal"));
    }

    void run() {
        agreement.attempt(this::checkRanks);
        try (Frames frames = new Frames(agreement, settings);
                AtomFiles files = new AtomFiles(agreement, settings)) {
            SystemFile system = frames.open();
            files.open(frames.files());
            Reporter reporter = settings.reporter(system.hasNext());
            AnalysisRun analysis = new AnalysisRun(
                    agreement, settings, files, system.forceField().atoms());
            boolean more = true;
            while (more) {
                try (ForceFieldSolver solver = stopwatch.setUp(() -> frames.placing(() -> plan(system)))) {

                    more = follow(solver, frames, system, reporter, files, analysis);
                }
            }
        }
    }

    /** Computes frames from the present one on. Returns true at one of another system, and false after the last. */
    @SuppressWarnings("ReferenceEquality")
    private boolean follow(
            ForceFieldSolver solver,
            Frames frames,
            SystemFile system,
            Reporter reporter,
            AtomFiles files,
            AnalysisRun analysis) {
        long[] atoms = solver.localAtoms();
        while (true) {
            long[] own = atoms;
            FrameReport report = frames.placing(() -> compute(solver, system, own, frames.number(), analysis));
            analysis.append(report, own);
            if (!system.hasNext()) {
                analysis.finish(frames.number());
            }
            publish(reporter, report, files, own, !system.hasNext());
            if (!system.hasNext()) {
                return false;
            }
            ForceField before = system.forceField();
            int vectors = system.box().vectors().length;
            frames.advance();
            if (system.forceField().atoms() != before.atoms() || system.box().vectors().length != vectors) {
                return true;
            }
            atoms = solver.localAtoms();
            if (system.forceField() != before) {
                solver.update(system.forceField());
            }
        }
    }

    /** Under a plain mpjrun the ranks exist already, and --ranks cannot change them. */
    private void checkRanks() {
        if (settings.ranks() != 1 && settings.ranks() != ranks.size()) {
            throw new InputException("--ranks is " + settings.ranks() + ", but the job was started on " + ranks.size());
        }
    }

    /** Each rank starts with one range of the atoms. */
    private ForceFieldSolver plan(SystemFile system) {
        Solver.Builder builder = settings.solver(system).communicator(context.communicator());
        long share = (system.forceField().atoms() + ranks.size() - 1) / ranks.size();
        checkSize(builder, system, share);
        long first = Math.min(system.forceField().atoms(), share * ranks.rank());
        long[] indices = new long[(int) Math.min(share, system.forceField().atoms() - first)];
        Arrays.setAll(indices, atom -> first + atom);
        Atoms atoms = Atoms.of(system.positions(indices), indices);
        return settings.perAtom()
                ? builder.plan(system.forceField(), system.box(), atoms)
                : builder.planEnergy(system.forceField(), system.box(), atoms);
    }

    /** Refuses copies that the heap cannot hold before any is made. */
    private void checkSize(Solver.Builder builder, SystemFile system, long share) {
        if (settings.copies().count() > 1 && MOST_BYTES_PER_ATOM * share > Heap.available(ranks)) {
            Heap.check(
                    ranks,
                    builder.preview(system, settings.perAtom(), ranks.size()).bytesPerRank());
        }
        if (share > MOST_ATOMS_PER_RANK) {
            throw new InputException(
                    "a rank holds at most " + MOST_ATOMS_PER_RANK + " atoms: use fewer copies or more ranks");
        }
    }

    private FrameReport compute(
            ForceFieldSolver solver, SystemFile system, long[] indices, long frame, AnalysisRun analysis) {
        if (frame > 1) {
            bar.show(frame, system.progress());
        }
        try {
            Box box = system.box();
            Atoms atoms = Atoms.of(system.positions(indices), indices);
            for (int repeat = 0; repeat < settings.repeats(); repeat++) {
                stopwatch.start();
                if (settings.forces() != null) {
                    solver.forcesAndVirial(box, atoms, result);
                } else {
                    solver.energy(box, atoms, result);
                }
                stopwatch.stop(solver);
            }
            PlanSummary plan = new PlanSummary(system.forceField().atoms(), ranks.size(), solver.plan());
            analysis.answer(solver.analysis(), indices, plan.atoms());
            return new FrameReport(frame, plan, result, stopwatch.finishFrame(), analysis.groups(), analysis.seconds());
        } finally {
            bar.hide();
        }
    }

    /** The files are in place before the last result shows, so that a script may act on it. */
    private void publish(Reporter reporter, FrameReport report, AtomFiles files, long[] atoms, boolean last) {
        files.append(report, atoms);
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
