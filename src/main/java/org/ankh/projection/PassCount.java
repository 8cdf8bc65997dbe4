package org.ankh.projection;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ankh.domain.Balancer;
import org.ankh.domain.Block;
import org.ankh.domain.Halo;
import org.ankh.domain.Leaves;
import org.ankh.domain.Partition;
import org.ankh.domain.Subdomain;
import org.ankh.engine.FarMessages;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Work;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.Exchange.Pass;
import org.ankh.parallel.Ranks;
import org.ankh.plan.Orders;
import org.ankh.plan.Plan;
import org.ankh.solver.Method;

/**
 * Counts one rank's work and messages in the engine's passes and the reductions of a recorded step. The {@link
 * Projection} runs it on a thread for each rank. The code of a real run builds the partition and the interaction lists,
 * and does the reductions. The other messages are sized from the lists, and not sent.
 */
record PassCount(Plan plan, RecordedStep step, Map<Orders, FarMessages> far) {
    /** For leaves with these edges, on some number of ranks. */
    static PassCount of(Plan plan, RecordedStep step, Lattice edges, int ranks) {
        Map<Orders, FarMessages> far = new HashMap<>();
        step.only(Pass.class)
                .forEach(pass ->
                        far.computeIfAbsent(orders(plan, pass), orders -> FarMessages.of(plan, orders, edges, ranks)));
        return new PassCount(plan, step, far);
    }

    private static Orders orders(Plan plan, Pass pass) {
        return plan.ordersFor(pass.rmsDipole(), pass.output() == Output.FORCES);
    }
    /** What a rank would do and send, apart from the messages for ghosts and for atoms outside their subdomain. */
    record Counts(Partition partition, int[] neighbours, Map<Work, Long> work, Traffic traffic) {}

    /** The partition is made for the first frame, and the step is counted on the last. Collective. */
    Counts count(Ranks ranks, TiledAtoms.Occupancy first, TiledAtoms.Occupancy last) {
        long leaves = first.keys().length;
        TiledAtoms.Occupancy share = first.part(IntStream.range(
                (int) (leaves * ranks.rank() / ranks.size()), (int) (leaves * (ranks.rank() + 1) / ranks.size())));
        Partition partition = plan.balancer().partition(ranks, plan.shape(), share.keys(), share.populations());
        TiledAtoms.Occupancy own = last.part(partition.ownedBy(ranks.rank(), last.keys()));
        Subdomain subdomain = Subdomain.build(ranks, plan.shape(), partition, own.keys());
        subdomain.halo().countSites(own.populations());
        // The halo's positions go out once, with the first pass.
        Traffic traffic = new Traffic(0, 3 * subdomain.halo().sitesSent());
        Map<Exchange, Traffic> known = new HashMap<>();
        for (Exchange exchange : step.exchanges()) {
            traffic = traffic.plus(known.computeIfAbsent(exchange, absent -> traffic(ranks, subdomain, exchange)));
        }
        return new Counts(partition, subdomain.neighbours(), work(subdomain, ranks.size()), traffic);
    }

    private Traffic traffic(Ranks ranks, Subdomain subdomain, Exchange exchange) {
        if (exchange instanceof Exchange.AllReduce reduction) {
            return Traffic.during(ranks, () -> ranks.sum(new double[reduction.values()]));
        }
        if (exchange instanceof Pass pass) {
            FarMessages.Count farField = Objects.requireNonNull(far.get(orders(plan, pass)))
                    .sent(ranks, subdomain, pass.sets(), pass.output());
            return halo(subdomain.halo(), pass).plus(new Traffic(farField.messages(), farField.values()));
        }
        return Traffic.NONE;
    }

    /** Each leaf's population and the moments of its atoms go out. Their results come back, unless there are none. */
    private static Traffic halo(Halo halo, Pass pass) {
        long values = halo.links().cellsSent() + halo.sitesSent() * pass.kind().columns();
        long results = haloAtoms(halo.leaves()) * pass.output().columns(pass.kind());
        int replies =
                pass.output() == Output.ENERGY ? 0 : halo.links().reversed().messages();
        return new Traffic(halo.links().messages() + replies, values + results);
    }

    private Map<Work, Long> work(Subdomain subdomain, int ranks) {
        Leaves leaves = subdomain.leaves();
        List<Pass> passes = step.only(Pass.class);
        Balancer pairsOnly = new Balancer(0, 0);
        long pairs = IntStream.range(0, leaves.own())
                .mapToLong(leaf -> Math.round(pairsOnly.work(leaves, leaf)))
                .sum();
        long translations = passes.stream()
                .mapToLong(pass -> pass.sets() * subdomain.tree().pairs(pass.output() == Output.ENERGY))
                .sum();
        boolean oneTransform =
                plan.method() == Method.FFT || (ranks == 1 && plan.shape().depth() == 0);
        List<Block> blocks = subdomain.tree().blocks();
        boolean energyOnly = passes.get(0).output() == Output.ENERGY;
        Map<Work, Long> work = new EnumMap<>(Work.class);
        work.put(Work.ATOMS, (long) leaves.starts()[leaves.own()]);
        work.put(Work.HALO_ATOMS, haloAtoms(leaves));
        work.put(Work.LEAVES, (long) leaves.own());
        work.put(Work.ESSENTIAL_CELLS, (long) subdomain.tree().links(energyOnly).cellsReceived());
        work.put(Work.NEAR_PAIRS, pairs * passes.size());
        work.put(Work.M2L_PAIRS, translations);
        work.put(
                Work.FFT_LEAVES,
                oneTransform
                        ? leaves.own()
                        : blocks.stream().mapToLong(Block::leaves).sum());
        work.put(Work.FFT_BLOCKS, oneTransform ? 1L : blocks.size());
        return work;
    }

    private static long haloAtoms(Leaves leaves) {
        return (long) leaves.starts()[leaves.size()] - leaves.starts()[leaves.own()];
    }
}
