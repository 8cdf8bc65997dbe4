package org.ankh.cli;

import java.util.Arrays;
import org.ankh.engine.HeapCheck;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.report.FrameReport;
import org.ankh.report.JobCost;
import org.ankh.report.OrderedGather;
import org.ankh.report.PlanSummary;
import org.ankh.report.Reporter;
import org.ankh.report.Stopwatch;
import org.ankh.solver.Atoms;
import org.ankh.solver.Box;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.PlanInfo;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;
import org.slf4j.LoggerFactory;

/** Runs {@code ankh energy} on one rank: it makes a solver through the public API, and evaluates frame by frame. */
final class EnergyRun {
    /** No plan takes more heap than this for an atom. */
    private static final double MOST_BYTES_PER_ATOM = 5000;

    /** The tables of more atoms would not fit in Java's arrays. */
    private static final long MOST_ATOMS_PER_RANK = 1 << 28;

    private static final String PLAN_LOG = "org.ankh.plans";
    private static final String SIMPLE_LOGGER = "org.slf4j.simpleLogger.";

    private final CommandContext context;
    private final EnergyOptions options;
    private final InputFrames frames;
    private final SystemFile system;
    private final OutputFiles files;
    private final Reporter reporter;
    private final AnalysisRun analysis;
    private final int threads;
    private final Stopwatch stopwatch;
    private final ProgressBar bar;
    private final ForceFieldResult result = new ForceFieldResult();

    /** The plans of the solvers that came before the present one. */
    private long earlierPlans;

    private EnergyRun(CommandContext context, EnergyOptions options, InputFrames frames, OutputFiles files) {
        this.context = context;
        this.options = options;
        this.frames = frames;
        this.files = files;
        system = frames.open();
        files.open(frames.files());
        reporter = options.reporter(system.hasNext());
        analysis = new AnalysisRun(context, options, files, system.forceField().atoms());
        threads = options.threads.or(Math.max(1, Runtime.getRuntime().availableProcessors() / context.localRanks()));
        stopwatch = new Stopwatch(context.ranks(), threads, context.localRanks(), options.repeat.or(1));
        // With --verbose the library's log may write to the terminal in the middle of a frame.
        boolean terminal = Boolean.getBoolean("ankh.terminal") && !options.verbose.given();
        bar = new ProgressBar(context.err(), context.isRoot() && terminal);
    }

    static void run(CommandContext context, EnergyOptions options) {
        setUpLog(options.verbose.given());
        int asked = options.ranks.or(1);
        int started = context.ranks().size();
        context.failTogether(() -> {
            // Under a plain mpjrun the ranks exist already, and --ranks cannot change their number.
            if (asked != 1 && asked != started) {
                throw new InputException("--ranks is " + asked + ", but the job was started on " + started);
            }
        });
        try (InputFrames frames = new InputFrames(context, options);
                OutputFiles files = new OutputFiles(context, options)) {
            new EnergyRun(context, options, frames, files).evaluateAll();
        }
    }

    /** The library logs through SLF4J, whose simple logger reads these properties when it is first used. */
    private static void setUpLog(boolean verbose) {
        System.setProperty(SIMPLE_LOGGER + "log." + PLAN_LOG, verbose ? "info" : "warn");
        System.setProperty(SIMPLE_LOGGER + "showThreadName", "false");
        System.setProperty(SIMPLE_LOGGER + "showLogName", "false");
        System.setProperty(SIMPLE_LOGGER + "warnLevelString", "ankh: warning:");
    }

    private void evaluateAll() {
        boolean more = true;
        while (more) {
            try (ForceFieldSolver solver = stopwatch.setUp(() -> frames.namingFrame(this::makeSolver))) {
                more = evaluateSystem(solver);
            }
        }
    }

    /** Evaluates frames from the present one on. Returns whether it stopped at a frame that needs another solver. */
    @SuppressWarnings("ReferenceEquality")
    private boolean evaluateSystem(ForceFieldSolver solver) {
        while (true) {
            long[] atoms = solver.localAtoms();
            FrameReport report = frames.namingFrame(() -> evaluate(solver, atoms));
            publish(report, new OrderedGather(context.ranks(), report.summary().atoms(), atoms));
            if (!system.hasNext()) {
                return false;
            }
            ForceField before = system.forceField();
            int vectors = system.box().vectors().length;
            frames.advance();
            if (system.forceField().atoms() != before.atoms() || system.box().vectors().length != vectors) {
                earlierPlans = report.plans();
                return true;
            }
            if (system.forceField() != before) {
                solver.update(system.forceField());
            }
        }
    }

    /** Plans for the present frame. Each rank passes one range of consecutive atoms. */
    private ForceFieldSolver makeSolver() {
        if (earlierPlans > 0) {
            announceNewSolver();
        }
        Solver.Builder builder = options.solverFor(system).threads(threads).communicator(context.communicator());
        long total = system.forceField().atoms();
        long share = (total + context.ranks().size() - 1) / context.ranks().size();
        checkSize(builder, share);
        long first = Math.min(total, share * context.ranks().rank());
        long[] indices = new long[(int) Math.min(share, total - first)];
        Arrays.setAll(indices, atom -> first + atom);
        Atoms atoms = Atoms.of(system.positions(indices), indices);
        return options.perAtom()
                ? builder.plan(system.forceField(), system.box(), atoms)
                : builder.planEnergy(system.forceField(), system.box(), atoms);
    }

    /** A new solver makes a new plan, so this is forbidden or logged in the words of the library's own re-planning. */
    private void announceNewSolver() {
        String reason = "the number of atoms or the kind of boundary has changed";
        if (options.noReplanning.given()) {
            throw new ComputationException("a new plan is needed, but re-planning is forbidden: " + reason);
        }
        if (context.isRoot()) {
            LoggerFactory.getLogger(PLAN_LOG).info("plan {} is made because {}", earlierPlans + 1, reason);
        }
    }

    /** Refuses a tiled system that the heap cannot hold, before any of its atoms is made. */
    private void checkSize(Solver.Builder builder, long atomsPerRank) {
        if (options.replicate.or(Copies.ONE).count() > 1
                && MOST_BYTES_PER_ATOM * atomsPerRank > HeapCheck.available(context.ranks())) {
            PlanInfo plan =
                    builder.preview(system, options.perAtom(), context.ranks().size());
            HeapCheck.check(context.ranks(), plan.bytesPerRank());
        }
        if (atomsPerRank > MOST_ATOMS_PER_RANK) {
            throw new InputException(
                    "a rank holds at most " + MOST_ATOMS_PER_RANK + " atoms: use fewer copies or more ranks");
        }
    }

    private FrameReport evaluate(ForceFieldSolver solver, long[] indices) {
        if (frames.number() > 1) {
            bar.show(frames.number(), system.progress());
        }
        try {
            Box box = system.box();
            Atoms atoms = Atoms.of(system.positions(indices), indices);
            JobCost cost = stopwatch.evaluate(
                    solver,
                    options.forces.given()
                            ? () -> solver.forcesAndVirial(box, atoms, result)
                            : () -> solver.energy(box, atoms, result));
            PlanSummary summary =
                    new PlanSummary(system.forceField().atoms(), context.ranks().size(), solver.plan());
            double seconds = analysis.analyse(solver.analysis(), result, indices, summary.atoms(), stopwatch);
            long plans = earlierPlans + solver.plans();
            return new FrameReport(frames.number(), summary, plans, result, cost, analysis.groups(), seconds);
        } finally {
            bar.hide();
        }
    }

    /** The files are in place before the last result is printed, so that a script may act on that result at once. */
    private void publish(FrameReport report, OrderedGather atoms) {
        analysis.append(report, atoms);
        files.append(report, atoms);
        if (!system.hasNext()) {
            analysis.finish();
            files.commit();
        }
        context.failTogether(() -> {
            if (context.isRoot()) {
                context.output(reporter.frame(report));
            }
        });
    }
}
