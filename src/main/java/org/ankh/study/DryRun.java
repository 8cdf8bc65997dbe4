package org.ankh.study;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.domain.Balancer;
import org.ankh.domain.Block;
import org.ankh.domain.Domain;
import org.ankh.domain.ExchangePattern;
import org.ankh.domain.Halo;
import org.ankh.domain.Leaves;
import org.ankh.domain.Octree;
import org.ankh.domain.Partition;
import org.ankh.domain.Subdomain;
import org.ankh.engine.FarMessages;
import org.ankh.fft.PlaneShares;
import org.ankh.forcefield.StepOutline;
import org.ankh.forcefield.StepOutline.Pass;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.model.Output;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.plan.Plan;

/**
 * One rank's part of the engine's passes in a warm step, without their arithmetic. The partition, the lists and the
 * collectives are the real ones; the other messages are sized from the lists.
 */
record DryRun(Plan plan, StepOutline step, FarMessages far) {
    /** What a rank would do and send, apart from its ghosts and the atoms that have left its subdomain. */
    record Counts(Partition partition, int[] neighbours, Map<Work, Long> work, Traffic traffic) {}

    /** The partition is that of the first frame, and the step is that to the last. Collective. */
    Counts count(Ranks ranks, Replica.Census first, Replica.Census last) {
        long leaves = first.keys().length;
        Replica.Census share = first.part(IntStream.range(
                (int) (leaves * ranks.rank() / ranks.size()), (int) (leaves * (ranks.rank() + 1) / ranks.size())));
        Partition partition = plan.balancer().partition(ranks, plan.shape(), share.keys(), share.populations());
        Replica.Census own = last.part(partition.ownedBy(ranks.rank(), last.keys()));
        Subdomain subdomain = Subdomain.build(ranks, plan.shape(), partition, own.keys());
        subdomain.halo().countSites(own.populations());
        // The offsets of the halo go out once, with the first pass.
        Traffic traffic =
                reductions(ranks).plus(Traffic.of(0, 3 * subdomain.halo().sitesSent()));
        Map<List<Object>, Traffic> transforms = new HashMap<>();
        for (Pass pass : step.passes()) {
            Traffic transform = transforms.computeIfAbsent(
                    List.of(pass.sets(), pass.output() == Output.ENERGY), key -> transform(ranks, subdomain, pass));
            traffic = traffic.plus(halo(subdomain.halo(), pass))
                    .plus(tree(subdomain, pass).times(pass.sets()))
                    .plus(transform);
        }
        return new Counts(partition, subdomain.neighbours(), work(subdomain, ranks.size()), traffic);
    }

    private Map<Work, Long> work(Subdomain subdomain, int ranks) {
        Leaves leaves = subdomain.leaves();
        long pairs = 0;
        Balancer pairsOnly = new Balancer(0, 0);
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            pairs += Math.round(pairsOnly.work(leaves, leaf));
        }
        boolean whole = far.planes() != null || (ranks == 1 && plan.shape().depth() == 0);
        long inBlocks =
                subdomain.tree().blocks().stream().mapToLong(Block::leaves).sum();
        long translations = step.passes().stream()
                .mapToLong(pass -> pass.sets() * subdomain.tree().pairs(pass.output() == Output.ENERGY))
                .sum();
        Map<Work, Long> work = new EnumMap<>(Work.class);
        work.put(Work.ATOMS, (long) leaves.starts()[leaves.own()]);
        work.put(Work.HALO_ATOMS, haloAtoms(leaves));
        work.put(Work.LEAVES, (long) leaves.own());
        work.put(Work.ESSENTIAL_CELLS, (long)
                essential(subdomain, step.passes().get(0)).cellsReceived());
        work.put(Work.NEAR_PAIRS, pairs * step.passes().size());
        work.put(Work.M2L_PAIRS, translations);
        work.put(Work.FFT_LEAVES, whole ? leaves.own() : inBlocks);
        work.put(Work.FFT_BLOCKS, whole ? 1L : subdomain.tree().blocks().size());
        return work;
    }

    /** The collectives whose size does not depend on the system. */
    private Traffic reductions(Ranks ranks) {
        Traffic traffic = Traffic.during(ranks, () -> {
            ranks.max(new double[Domain.FINDINGS + CallerAtoms.FLAGS]);
            ranks.sum(new double[2 * Tally.LENGTH + 72 + (step.reach() > 0 ? 1 : 0)]);
        });
        Map<Integer, Traffic> byLength = new HashMap<>();
        for (int length : step.sums()) {
            traffic = traffic.plus(byLength.computeIfAbsent(
                    length, key -> Traffic.during(ranks, () -> ranks.sum(new double[length]))));
        }
        return traffic;
    }

    /** A population for each leaf and the moments of its atoms go out; their results come back. */
    private static Traffic halo(Halo halo, Pass pass) {
        ExchangePattern links = halo.links();
        Traffic sites = Traffic.of(
                links.messages(),
                links.cellsSent() + halo.sitesSent() * pass.kind().columns());
        long results = haloAtoms(halo.leaves()) * pass.output().columns(pass.kind());
        return pass.output() == Output.ENERGY
                ? sites
                : sites.plus(Traffic.of(links.reversed().messages(), results));
    }

    /** For one set of moments. */
    private Traffic tree(Subdomain subdomain, Pass pass) {
        Octree octree = subdomain.tree().octree();
        Traffic traffic = Traffic.of(essential(subdomain, pass), far.multipoleWidth());
        for (int height = 0; height < octree.depth(); height++) {
            traffic = traffic.plus(Traffic.of(octree.upward(height), cube()));
            if (pass.output() != Output.ENERGY) {
                traffic = traffic.plus(Traffic.of(octree.downward(height), cube()));
            }
        }
        return traffic;
    }

    /**
     * Thousands of ranks cannot each hold all the roots in one heap. The bytes are linear in the values of a root, so
     * two narrow all-gathers give them exactly.
     */
    private Traffic roots(Ranks ranks, Octree octree, int sets) {
        int own = octree.end(octree.depth()) - octree.first(octree.depth());
        Traffic places = Traffic.during(ranks, () -> ranks.allGather(zeros(own)));
        Traffic withOneCharge = Traffic.during(ranks, () -> ranks.allGather(zeros(2 * own)));
        return places.plus(new Traffic(0, (withOneCharge.bytes() - places.bytes()) * sets * cube()));
    }

    private Traffic transform(Ranks ranks, Subdomain subdomain, Pass pass) {
        PlaneShares planes = far.planes();
        if (planes == null) {
            return roots(ranks, subdomain.tree().octree(), pass.sets());
        }
        PlaneShares.Sent sent = planes.sent(ranks, subdomain.leaves(), pass.sets(), pass.output() != Output.ENERGY);
        return Traffic.of(sent.messages(), sent.values());
    }

    private static ExchangePattern essential(Subdomain subdomain, Pass pass) {
        return subdomain.tree().links(pass.output() == Output.ENERGY);
    }

    private int cube() {
        int order = plan.orders().chebyshev();
        return order * order * order;
    }

    private static long haloAtoms(Leaves leaves) {
        return (long) leaves.starts()[leaves.size()] - leaves.starts()[leaves.own()];
    }

    private static Message zeros(int count) {
        Message message = new Message();
        message.extend(count);
        return message;
    }
}
