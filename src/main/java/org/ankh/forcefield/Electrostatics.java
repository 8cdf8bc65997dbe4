package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ankh.comm.Team;
import org.ankh.comm.Workers;
import org.ankh.engine.Engine;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.Cell;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.model.Phase;
import org.ankh.model.Table;
import org.ankh.plan.Budget;
import org.ankh.plan.Parameter;
import org.ankh.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * The electrostatics of a force field on a team of ranks: set up once, then evaluate frame after frame. Every rank
 * makes the same calls with the same frames, and a failure of the computation is thrown on all of them.
 */
public final class Electrostatics {
    /** A plan that proved too loose is replaced by one for this share of the results, so that it lasts. */
    private static final double RETREAT = 0.8;

    private static final int MOST_PLANS = 8;

    /** The atoms get new homes once this share of a sample has left its rank's subdomain. */
    private static final double MOST_STRAYS = 0.25;

    private static final int STRAY_SAMPLES = 64;

    private final Team team;
    private final Job job;
    private final List<Engine> engines = new ArrayList<>();
    private final Table sample = new Table();
    private final double[] strays = new double[2];
    private @Nullable Evaluation evaluation;
    private @Nullable Allowance allowance;
    private Sizes planned = new Sizes(0, 0, 0, 0);

    public Electrostatics(Team team, Job job) {
        this.team = team;
        this.job = job;
    }

    /** The plan for a number of ranks, from the unit cell alone and without evaluating. Not collective. */
    public static Plan preview(Job job, Configuration unit, int ranks) {
        check(job, unit);
        try (Workers workers = new Workers(1)) {
            UnitSystem system = new UnitSystem(unit, job, workers);
            Bounds bounds = new Allowance(job, unit.topology()).bounds(SizeEstimate.of(system, job, workers));
            return preview(job, system, bounds, ranks);
        }
    }

    private static Plan preview(Job job, UnitSystem system, Bounds bounds, int ranks) {
        int last = system.terms().size() - 1;
        int[] copies = {job.copies().a(), job.copies().b(), job.copies().c()};
        Term term = system.terms().get(last);
        Configuration unit = system.configuration();
        Table moments = system.moments(last);
        return Engine.preview(
                term.request(job), unit.cell(), unit.positions(), term.kind(), moments, copies, ranks, bounds.engine());
    }

    private static void check(Job job, Configuration unit) {
        if (job.copies().count() > 1 && !unit.cell().periodic()) {
            throw new InputException("only a periodic cell can be replicated, and this system has an open boundary");
        }
        boolean polarized =
                job.polarization() != PolarizationMode.NONE && unit.topology().polarization() != null;
        if (job.request().fixed().containsKey(Parameter.XI) && (job.forces() || polarized)) {
            throw new InputException("the paper's truncated sum (--xi) gives only the permanent energy: "
                    + (job.forces() ? "leave out --forces" : "add --polarization none"));
        }
    }

    /** Plans for systems like this frame, and divides the atoms among the ranks. */
    public void prepare(Configuration unit) {
        check(job, unit);
        evaluation = null;
        allowance = new Allowance(job, unit.topology());
        engines.clear();
        Term.of(unit.topology(), job).forEach(term -> engines.add(new Engine(team, term.request(job))));
        estimate(unit);
        Homes homes = new Homes(team, new Tiling(unit.topology().atoms(), job.copies()));
        evaluation = new Evaluation(job, unit.topology(), homes.start(unit), homes, engines);
        replan(unit);
    }

    /** Guesses the sizes of the results, and refuses copies that the heap cannot hold before making any. */
    private void estimate(Configuration unit) {
        UnitSystem system = new UnitSystem(unit, job, team.workers());
        planned = SizeEstimate.of(system, job, team.workers());
        if (job.copies().count() > 1) {
            lastEngine()
                    .checkHeap(
                            preview(job, system, bounds(planned), team.ranks().size()));
        }
    }

    /** The plan in use; with both charges and multipoles, that of the multipoles. */
    public Plan plan() {
        prepared();
        return lastEngine().plan();
    }

    /**
     * Evaluates a frame. If its results turn out smaller than the plan assumed, so that the tolerances might not hold,
     * plans more tightly and evaluates again.
     */
    public Evaluated evaluate(Configuration unit) {
        if (team.ranks().size() > 1 && strayed()) {
            rehome(unit);
        }
        for (int attempt = 0; attempt < MOST_PLANS; attempt++) {
            Bounds bounds = bounds(planned);
            Evaluated result = prepared().run(unit, bounds);
            Sizes actual = prepared().sizes(result);
            team.profile().lap(Phase.CORRECTIONS);
            if (!actual.finite()) {
                throw new ComputationException("the results are not finite: look for atoms that almost coincide");
            }
            if (bounds.within(bounds(actual))) {
                return result;
            }
            planned = planned.atMost(RETREAT, actual);
            replan(unit);
        }
        throw new ComputationException(
                "the results keep shrinking as the plan is refined: the tolerance cannot be met");
    }

    private void replan(Configuration unit) {
        prepareEngines(unit);
        if (team.ranks().size() > 1) {
            rehome(unit);
        }
    }

    private void prepareEngines(Configuration unit) {
        Evaluation current = prepared();
        current.move(unit);
        Cell cell = current.atoms().tiling().cell(unit.cell());
        List<Term> terms = Term.of(unit.topology(), job);
        for (int i = 0; i < terms.size(); i++) {
            Budget budget = bounds(planned).engine();
            engines.get(i)
                    .prepare(cell, current.atoms().positions(), terms.get(i).kind(), current.moments(i), budget);
        }
    }

    /** Gives each atom to the rank whose subdomain it is in, so that the engine need not send it there. */
    private void rehome(Configuration unit) {
        evaluation = null;
        Homes homes = new Homes(team, new Tiling(unit.topology().atoms(), job.copies()));
        evaluation = new Evaluation(job, unit.topology(), homes.move(unit, lastEngine()::owners), homes, engines);
        evaluation.move(unit);
    }

    /** Whether many atoms were outside their rank's subdomain in the last frame. Collective. */
    private boolean strayed() {
        Table positions = prepared().atoms().positions();
        int count = Math.min(STRAY_SAMPLES, positions.rows());
        sample.resize(3, count);
        Vec position = new Vec();
        for (int i = 0; i < count; i++) {
            position.read(positions, 0, (int) ((long) i * positions.rows() / count));
            position.write(sample, 0, i);
        }
        int[] owners = lastEngine().owners(sample);
        strays[0] = Arrays.stream(owners, 0, count)
                .filter(owner -> owner != team.ranks().rank())
                .count();
        strays[1] = count;
        team.ranks().sum(strays);
        return strays[0] > MOST_STRAYS * strays[1];
    }

    private Engine lastEngine() {
        return engines.get(engines.size() - 1);
    }

    private Bounds bounds(Sizes sizes) {
        return Objects.requireNonNull(allowance).bounds(sizes);
    }

    private Evaluation prepared() {
        if (evaluation == null) {
            throw new IllegalStateException("prepare must come first");
        }
        return evaluation;
    }
}
