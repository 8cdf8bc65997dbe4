package org.ankh.study;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.Ranks;
import org.ankh.domain.Placement;
import org.ankh.engine.Engine;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.PlanPreview;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Parameter;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.ankh.report.Costs;
import org.ankh.report.Effort;

/** Counts every rank's work and traffic in a case that is too large to run. */
record Projection(Study.Subject subject) {
    /** The heap that the census and all the ranks' lists take. */
    private static final long BYTES_PER_LEAF = 800;

    /** Throws {@link InputException} if a study asks for what is not counted. */
    static void check(Study study) {
        Topology topology = study.subject().unit().topology();
        Job job = study.subject().job();
        if (job.polarization() != PolarizationMode.NONE) {
            throw new InputException("the projection covers the permanent term only: set polarization to none");
        }
        if (topology.terms().size() != 1 || topology.vacuumSurface()) {
            throw new InputException("the projection needs either charges or multipoles, and no surface term");
        }
        if (study.methods().contains(Algorithm.EWALD) || job.request().fixed().containsKey(Parameter.XI)) {
            throw new InputException("the projection covers neither the ewald method nor the truncated sum");
        }
        if (study.measured().ranks().equals(List.of(1)) && !study.methods().equals(List.of(Algorithm.FMM))) {
            throw new InputException("only fmm can be projected from a single rank: add 2 to the ranks");
        }
    }

    /**
     * A case with counts but no times. It takes a real run's method and orders, which set-up has checked on this
     * system and on which the rates depend, and for a system of the same size its grid too.
     */
    Run count(Point point, Run model) {
        Plan plan = plan(point, model);
        Replica replica = new Replica(subject.unit(), point.copies(), place(plan, point.copies()));
        checkHeap(replica);
        PermanentTerm term = subject.unit().topology().terms().get(0);
        boolean forces = subject.job().forces();
        int width = Engine.multipoleWidth(plan, replica.placement().edges());
        DryRun dryRun = new DryRun(
                plan,
                term,
                forces ? Output.FORCES : Output.ENERGY,
                width,
                plan.method() == Algorithm.FFT
                        ? Engine.planeShares(plan, replica.placement().edges(), point.ranks())
                        : null);
        Replica.Census census = replica.census();
        List<DryRun.Counts> ranks =
                LocalCommunicator.run(point.ranks(), communicator -> dryRun.count(new Ranks(communicator), census));
        GhostCount ghosts = new GhostCount(
                replica,
                subject.unit().topology().partners().links(),
                ranks.get(0).partition(),
                point.ranks());
        int moments = term.kind() == Moments.CHARGES ? 1 : Moments.QUADRUPOLES.columns();
        List<Effort> efforts = new ArrayList<>();
        for (int rank = 0; rank < ranks.size(); rank++) {
            Traffic sent =
                    ranks.get(rank).traffic().plus(ghosts.sharing(rank, 3)).plus(ghosts.sharing(rank, moments));
            sent = forces && term.framed() ? sent.plus(ghosts.returning(rank, 3)) : sent;
            efforts.add(new Effort(1, 0, Map.of(), ranks.get(rank).work(), sent.messages(), sent.bytes()));
        }
        long atoms = point.copies().count() * replica.unitAtoms();
        Costs costs = new Costs(Double.NaN, efforts, false);
        return new Run(point, Run.Kind.PROJECTION, atoms, plan.method(), parameters(plan), Run.Energy.UNKNOWN, costs);
    }

    /** Counts a real run, and tells of the first rank on which the two differ at all. */
    Optional<String> mismatch(Run real) {
        List<Effort> counted = count(real.point(), real).efforts();
        for (int rank = 0; rank < counted.size(); rank++) {
            String expected = counts(counted.get(rank));
            String found = counts(real.efforts().get(rank));
            if (!expected.equals(found)) {
                return Optional.of("rank " + rank + " has " + found + ", not " + expected);
            }
        }
        return Optional.empty();
    }

    private static String counts(Effort effort) {
        return effort.work().toString().toLowerCase(Locale.ROOT) + ", " + effort.messages() + " messages and "
                + effort.bytes() + " bytes";
    }

    private Plan plan(Point point, Run model) {
        Job job = subject.job();
        Map<Parameter, String> fixed = new EnumMap<>(Parameter.class);
        fixed.putAll(model.parameters());
        if (!point.copies().equals(model.point().copies())) {
            fixed.remove(Parameter.GRID);
            fixed.remove(Parameter.DEPTH);
        }
        job.request().fixed().forEach(fixed::putIfAbsent);
        Request request = new Request(model.method(), fixed, job.request().portable());
        Job tiled = new Job(request, job.tolerances(), point.copies(), job.polarization(), job.forces());
        return PlanPreview.of(tiled, subject.unit(), point.ranks());
    }

    private Placement place(Plan plan, Copies copies) {
        Configuration unit = subject.unit();
        Lattice lattice = unit.cell().lattice();
        Cell cell = new Tiling(unit.topology().atoms(), copies).cell(unit.cell());
        // The region does not depend on the moments.
        Table none = new Table(1, unit.positions().rows());
        return Survey.of(Ranks.single(), subject.job().request(), unit.cell(), unit.positions(), Moments.CHARGES, none)
                .replicated(lattice, new int[] {copies.a(), copies.b(), copies.c()})
                .region()
                .place(plan.shape().grid(), cell);
    }

    private static void checkHeap(Replica replica) {
        double needed = (double) replica.mostLeaves() * BYTES_PER_LEAF;
        long heap = Runtime.getRuntime().maxMemory();
        if (needed > heap || replica.mostLeaves() > 1 << 28) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "projecting %d leaves needs about %.0f MB of heap, and there are %.0f MB; raise -Xmx or use"
                            + " fewer copies",
                    replica.mostLeaves(),
                    needed / 1e6,
                    heap / 1e6));
        }
    }

    private static Map<Parameter, String> parameters(Plan plan) {
        Map<Parameter, String> parameters = new EnumMap<>(Parameter.class);
        for (Parameter parameter : Parameter.values()) {
            Object value = plan.parameters().get(parameter.label());
            if (value != null) {
                parameters.put(parameter, value.toString());
            }
        }
        return parameters;
    }
}
