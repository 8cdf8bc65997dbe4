package org.ankh.study;

import java.util.EnumMap;
import java.util.Map;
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
import org.ankh.fft.PlaneShares;
import org.ankh.forcefield.Electrostatics;
import org.ankh.forcefield.atoms.CallerAtoms;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.model.Output;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * One rank's warm evaluation without its arithmetic. The partition, the lists and the collectives are the real ones;
 * the other messages are sized from the lists. It follows the order of the force field's and the engine's passes.
 *
 * @param width the values in a compressed multipole
 * @param planes how the ranks share the transform, for the fft method
 */
record DryRun(
        Plan plan,
        PermanentTerm term,
        Output output,
        int width,
        @Nullable PlaneShares planes) {
    /** What a rank would do and send, apart from its ghosts. */
    record Counts(Partition partition, Map<Work, Long> work, Traffic traffic) {}

    /** Collective. */
    Counts count(Ranks ranks, Replica.Census census) {
        long leaves = census.keys().length;
        Replica.Census share = census.part(
                (int) (leaves * ranks.rank() / ranks.size()), (int) (leaves * (ranks.rank() + 1) / ranks.size()));
        Partition partition = plan.balancer().partition(ranks, plan.shape(), share.keys(), share.populations());
        Replica.Census own = census.ownedBy(partition, ranks.rank());
        Subdomain subdomain = Subdomain.build(ranks, plan.shape(), partition, own.keys());
        subdomain.halo().countSites(own.populations());
        Traffic traffic = Traffic.during(ranks, () -> reduce(ranks))
                .plus(Traffic.of(subdomain.neighbours().length, 0))
                .plus(halo(subdomain.halo()))
                .plus(tree(subdomain))
                .plus(transform(ranks, subdomain));
        return new Counts(partition, work(subdomain, ranks.size()), traffic);
    }

    private Map<Work, Long> work(Subdomain subdomain, int ranks) {
        Leaves leaves = subdomain.leaves();
        long pairs = 0;
        Balancer pairsOnly = new Balancer(0, 0);
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            pairs += Math.round(pairsOnly.work(leaves, leaf));
        }
        boolean whole = planes != null || (ranks == 1 && plan.shape().depth() == 0);
        long inBlocks =
                subdomain.tree().blocks().stream().mapToLong(Block::leaves).sum();
        Map<Work, Long> work = new EnumMap<>(Work.class);
        work.put(Work.ATOMS, (long) leaves.starts()[leaves.own()]);
        work.put(Work.HALO_ATOMS, haloAtoms(leaves));
        work.put(Work.LEAVES, (long) leaves.own());
        work.put(Work.ESSENTIAL_CELLS, (long) essential(subdomain).cellsReceived());
        work.put(Work.NEAR_PAIRS, pairs);
        work.put(Work.M2L_PAIRS, subdomain.tree().pairs(output == Output.ENERGY));
        work.put(Work.FFT_LEAVES, whole ? leaves.own() : inBlocks);
        work.put(Work.FFT_BLOCKS, whole ? 1L : subdomain.tree().blocks().size());
        return work;
    }

    /** The collectives whose size does not depend on the system. */
    private void reduce(Ranks ranks) {
        ranks.max(new double[Domain.FINDINGS + CallerAtoms.FLAGS]);
        ranks.sum(new Tally(), new double[Electrostatics.SUMS]);
    }

    /** A population for each leaf and the offsets and moments of its atoms go out; their results come back. */
    private Traffic halo(Halo halo) {
        ExchangePattern links = halo.links();
        Traffic sites = Traffic.of(
                links.messages(),
                links.cellsSent() + halo.sitesSent() * (3 + term.kind().columns()));
        long results = haloAtoms(halo.leaves()) * output.columns(term.kind());
        return output == Output.ENERGY
                ? sites
                : sites.plus(Traffic.of(links.reversed().messages(), results));
    }

    private Traffic tree(Subdomain subdomain) {
        Octree octree = subdomain.tree().octree();
        Traffic traffic = Traffic.of(essential(subdomain), width);
        for (int height = 0; height < octree.depth(); height++) {
            traffic = traffic.plus(Traffic.of(octree.upward(height), cube()));
            if (output != Output.ENERGY) {
                traffic = traffic.plus(Traffic.of(octree.downward(height), cube()));
            }
        }
        return traffic;
    }

    /**
     * Thousands of ranks cannot each hold all the roots in one heap. The bytes are linear in the values of a root, so
     * two narrow all-gathers give them exactly.
     */
    private Traffic roots(Ranks ranks, Octree octree) {
        int own = octree.end(octree.depth()) - octree.first(octree.depth());
        Traffic places = Traffic.during(ranks, () -> ranks.allGather(zeros(own)));
        Traffic withOneCharge = Traffic.during(ranks, () -> ranks.allGather(zeros(2 * own)));
        return places.plus(new Traffic(0, cube() * (withOneCharge.bytes() - places.bytes())));
    }

    private Traffic transform(Ranks ranks, Subdomain subdomain) {
        if (planes == null) {
            return roots(ranks, subdomain.tree().octree());
        }
        PlaneShares.Sent sent = planes.sent(ranks, subdomain.leaves(), 1, output != Output.ENERGY);
        return Traffic.of(sent.messages(), sent.values());
    }

    private ExchangePattern essential(Subdomain subdomain) {
        return subdomain.tree().links(output == Output.ENERGY);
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
