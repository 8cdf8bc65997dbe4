package org.ankh.study;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.Ranks;
import org.ankh.domain.Grid;
import org.ankh.domain.Partition;
import org.ankh.engine.FarMessages;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.PlanPreview;
import org.ankh.forcefield.StepOutline;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Parameter;
import org.ankh.plan.Plan;
import org.ankh.plan.Region;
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
        Job job = study.subject().job();
        if (!StepOutline.covers(job, study.subject().unit())) {
            throw new InputException("the projection needs either charges or multipoles, and no surface term");
        }
        if (study.methods().contains(Algorithm.EWALD) || job.request().fixed().containsKey(Parameter.XI)) {
            throw new InputException("the projection covers neither the ewald method nor the truncated sum");
        }
        if (study.measured().ranks().equals(List.of(1)) && study.methods().contains(Algorithm.HYBRID)) {
            throw new InputException("hybrid cannot be projected from a single rank: add 2 to the ranks");
        }
    }

    /**
     * A case with counts but no times. It takes a real run's method and orders, which set-up has checked on this
     * system and on which the rates depend, and for a system of the same size its grid too.
     */
    @SuppressWarnings("ReferenceEquality")
    Run count(Point point, Run model) {
        Plan plan = plan(point, model);
        StepOutline step = StepOutline.of(subject.job(), subject.unit(), model.iterations());
        Region region = region(point.copies());
        Replica start = replica(subject.unit(), point.copies(), region, plan, step);
        Replica now =
                subject.last() == subject.unit() ? start : replica(subject.last(), point.copies(), region, plan, step);
        List<DryRun.Counts> ranks = passes(plan, step, start, now, point.ranks());
        Partition partition = ranks.get(0).partition();
        GhostCount ghosts = new GhostCount(start, now, partition, point.ranks(), step.reach());
        Flows strays = now == start ? new Flows(point.ranks()) : strays(start, now, partition, point.ranks());
        List<Effort> efforts = new ArrayList<>();
        for (DryRun.Counts counts : ranks) {
            int rank = efforts.size();
            Traffic sent = counts.traffic()
                    .plus(migration(step, strays, rank, counts.neighbours()))
                    .plus(ghosts.placing(rank));
            for (int values : step.shares()) {
                sent = sent.plus(ghosts.sharing(rank, values));
            }
            sent = step.returnsGradients() ? sent.plus(ghosts.returning(rank, 3)) : sent;
            efforts.add(new Effort(1, 0, Map.of(), counts.work(), sent.messages(), sent.bytes()));
        }
        Costs costs = new Costs(Double.NaN, efforts, false);
        return new Run(
                point,
                Run.Kind.PROJECTION,
                start.atoms(),
                plan.method(),
                parameters(plan),
                Run.Energy.UNKNOWN,
                model.iterations(),
                costs);
    }

    @SuppressWarnings("ReferenceEquality")
    private static List<DryRun.Counts> passes(Plan plan, StepOutline step, Replica start, Replica now, int ranks) {
        checkHeap(start);
        DryRun dryRun =
                new DryRun(plan, step, FarMessages.of(plan, now.placement().edges(), ranks));
        Replica.Census first = start.census();
        Replica.Census last = now == start ? first : now.census();
        return LocalCommunicator.run(ranks, communicator -> dryRun.count(new Ranks(communicator), first, last));
    }

    /** The atoms that have left the subdomain of their home. */
    private static Flows strays(Replica start, Replica now, Partition partition, int ranks) {
        Flows strays = new Flows(ranks);
        start.forEachCopy((a, b, c) -> {
            for (int atom = 0; atom < start.unitAtoms(); atom++) {
                long before = start.key(a, b, c, atom);
                long after = now.key(a, b, c, atom);
                if (before != after && start.active().test(atom) && partition.owner(before) != partition.owner(after)) {
                    strays.add(partition.owner(before), partition.owner(after));
                }
            }
        });
        return strays;
    }

    /** Their positions go out once, with an empty message to the other neighbours. Each pass sends their moments. */
    private static Traffic migration(StepOutline step, Flows strays, int rank, int[] neighbours) {
        Traffic sent = strays.sent(rank, 3).plus(Traffic.of(strays.unreached(rank, neighbours), 0));
        for (StepOutline.Pass pass : step.passes()) {
            sent = sent.plus(strays.sent(rank, pass.kind().columns()));
            if (pass.output() != Output.ENERGY) {
                sent = sent.plus(strays.returned(rank, pass.output().columns(pass.kind())));
            }
        }
        return sent;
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
        return PlanPreview.of(
                tiled, subject.unit(), point.ranks(), subject.options().contains("--predictor"));
    }

    /** Where the grid of the first frame lies. It does not depend on the moments. */
    private Region region(Copies copies) {
        Configuration unit = subject.unit();
        Table none = new Table(1, unit.positions().rows());
        return Survey.of(Ranks.single(), subject.job().request(), unit.cell(), unit.positions(), Moments.CHARGES, none)
                .replicated(unit.cell().lattice(), copies.counts())
                .region();
    }

    private static Replica replica(Configuration frame, Copies copies, Region region, Plan plan, StepOutline step) {
        Cell cell = new Tiling(frame.topology().atoms(), copies).cell(frame.cell());
        Replica replica = new Replica(frame, copies, region.place(plan.shape().grid(), cell), step.active());
        boolean inside =
                IntStream.range(0, replica.unitAtoms()).allMatch(atom -> replica.key(0, 0, 0, atom) != Grid.OUTSIDE);
        if (!region.resembles(cell) || !inside) {
            throw new InputException("the last frame needs another grid than the first: project a shorter trajectory");
        }
        return replica;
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
        plan.parameters().forEach((label, value) -> parameters.put(Parameter.labelled(label), value.toString()));
        return parameters;
    }
}
