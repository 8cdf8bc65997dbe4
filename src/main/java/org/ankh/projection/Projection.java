package org.ankh.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.domain.Grid;
import org.ankh.domain.Partition;
import org.ankh.domain.Placement;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.PlanPreview;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Output;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.solver.Method;
import org.jspecify.annotations.Nullable;

/**
 * Counts every rank's work and messages in a warm step of a tiled system, for {@code JobProjection}. The first
 * frame gives the plan, the partition and each atom's home rank. The step that is counted is that on the last frame.
 */
public final class Projection {
    /** The heap that the leaves' populations and all the ranks' lists take. */
    private static final long BYTES_PER_LEAF = 800;

    /** The predictor has forgotten the frames before this many, so a caller need keep only the first and these. */
    public static final int RECENT_FRAMES = 24;

    private final PlanPreview preview;
    private final int ranks;
    private final RecordedStep step;
    private final TiledAtoms first;
    private final TiledAtoms last;

    /** Plans for the job's copies of the first frame, and records a step. Refuses what cannot be counted. */
    public Projection(Job job, List<Configuration> frames, int ranks, boolean predicted, Map<String, String> chosen) {
        this.ranks = ranks;
        preview = PlanPreview.of(job, frames.get(0), ranks, predicted, chosen);
        Plan plan = preview.plan();
        if (plan.method() == Method.EWALD || !plan.law().sumsWholeLattice()) {
            throw new InputException("the projection covers neither the ewald method nor the truncated sum");
        }
        if (preview.engines() > 1) {
            throw new InputException("the projection needs either charges or multipoles, and this system has both");
        }
        first = tile(frames.get(0), job);
        last = frames.size() == 1 ? first : tile(frames.get(frames.size() - 1), job);
        checkHeap();
        // The grid and the orders of the tiled system need not suit its unit cell.
        Request request = new Request(plan.method(), Map.of(), !plan.vector());
        Job onUnitCell = new Job(request, job.tolerances(), Copies.ONE, job.polarization(), job.forces());
        step = RecordedStep.of(onUnitCell, frames, predicted);
    }

    public Plan plan() {
        return preview.plan();
    }

    /** For each rank, its counts of work, {@code messages} and {@code bytes}, by their names in the results. */
    @SuppressWarnings("ReferenceEquality")
    public List<Map<String, Long>> count() {
        PassCount passes = PassCount.of(preview.plan(), step, last.placement().edges(), ranks);
        TiledAtoms.Occupancy before = first.occupancy();
        TiledAtoms.Occupancy after = last == first ? before : last.occupancy();
        List<PassCount.Counts> engine =
                LocalCommunicator.run(ranks, own -> passes.count(new Ranks(own), before, after));
        Partition partition = engine.get(0).partition();
        GhostCount counter = new GhostCount(first, last, partition, ranks);
        Map<Exchange.@Nullable Neighbours, AtomFlows> ghostsByList = new HashMap<>();
        AtomFlows migrants = last == first ? new AtomFlows(ranks) : migrants(partition);
        List<Map<String, Long>> all = new ArrayList<>();
        for (PassCount.Counts counts : engine) {
            int rank = all.size();
            Traffic sent = counts.traffic().plus(migration(migrants, rank, counts.neighbours()));
            for (Exchange.Ghosts exchange : step.only(Exchange.Ghosts.class)) {
                AtomFlows ghosts = ghostsByList.computeIfAbsent(exchange.neighbours(), counter::ghosts);
                int values = exchange.values();
                sent = sent.plus(exchange.returning() ? ghosts.returned(rank, values) : ghosts.sent(rank, values));
            }
            Map<String, Long> named = new LinkedHashMap<>();
            counts.work().forEach((kind, count) -> named.put(kind.name().toLowerCase(Locale.ROOT), count));
            named.put("messages", sent.messages());
            named.put("bytes", sent.values() * Double.BYTES);
            all.add(Collections.unmodifiableMap(named));
        }
        return List.copyOf(all);
    }

    /** The atoms that have left their home rank's subdomain since the first frame. */
    private AtomFlows migrants(Partition partition) {
        AtomFlows migrants = new AtomFlows(ranks);
        first.forEachSummed((copy, atom) -> {
            int home = partition.owner(first.leaf(copy, atom));
            int owner = partition.owner(last.leaf(copy, atom));
            if (home != owner) {
                migrants.add(home, owner);
            }
        });
        return migrants;
    }

    /** The migrants' positions go out once, with an empty message to the other neighbours. Each pass sends moments. */
    private Traffic migration(AtomFlows migrants, int rank, int[] neighbours) {
        Traffic sent = migrants.sent(rank, 3).plus(new Traffic(migrants.unreached(rank, neighbours), 0));
        for (Exchange.Pass pass : step.only(Exchange.Pass.class)) {
            sent = sent.plus(migrants.sent(rank, pass.kind().columns()));
            if (pass.output() != Output.ENERGY) {
                sent = sent.plus(migrants.returned(rank, pass.output().columns(pass.kind())));
            }
        }
        return sent;
    }

    private TiledAtoms tile(Configuration frame, Job job) {
        Cell cell = new Tiling(frame.topology().atoms(), job.copies()).cell(frame.cell());
        Placement placement = preview.region().place(preview.plan().shape().grid(), cell);
        TiledAtoms tiled = new TiledAtoms(frame, job.copies(), placement, preview.summed());
        if (!preview.region().resembles(cell)
                || preview.summed().stream().anyMatch(atom -> tiled.leaf(0, atom) == Grid.OUTSIDE)) {
            throw new InputException("the last frame needs another grid than the first: project a shorter trajectory");
        }
        return tiled;
    }

    private void checkHeap() {
        double needed = (double) first.mostLeaves() * BYTES_PER_LEAF + (double) first.count() * Integer.BYTES;
        long heap = Runtime.getRuntime().maxMemory();
        if (needed > heap || first.mostLeaves() > 1 << 28) {
            throw new InputException("projecting " + first.mostLeaves() + " leaves needs about "
                    + Math.round(needed / 1e6) + " MB of heap, and there are " + Math.round(heap / 1e6)
                    + " MB; raise -Xmx or use fewer copies");
        }
    }
}
