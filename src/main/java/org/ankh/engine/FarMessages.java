package org.ankh.engine;

import org.ankh.domain.Domain;
import org.ankh.domain.ExchangePattern;
import org.ankh.domain.FarField;
import org.ankh.domain.Octree;
import org.ankh.domain.Subdomain;
import org.ankh.fft.LeafField;
import org.ankh.fft.PlaneOwners;
import org.ankh.fmm.TreeField;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Team;
import org.ankh.plan.Orders;
import org.ankh.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Counts the messages of a plan's far field without running it, for the projection.
 *
 * @param cellWidth the doubles that carry one cell's modified charges or potentials
 * @param multipoleWidth the doubles that carry one cell of an essential tree
 * @param planes how the ranks share the transform, for the fft method
 */
public record FarMessages(
        int cellWidth, int multipoleWidth, @Nullable PlaneOwners planes) {
    /** The messages that one rank sends, and the number of doubles in them. */
    public record Count(long messages, long values) {
        private Count plus(ExchangePattern exchange, int width, int sets) {
            return new Count(messages + exchange.messages(), values + (long) exchange.cellsSent() * width * sets);
        }
    }

    /** For passes at some orders, over leaves with these edges, on some number of ranks. Not collective. */
    public static FarMessages of(Plan plan, Orders orders, Lattice edges, int ranks) {
        try (Team team = Team.serial()) {
            Domain empty = new Domain(team, plan.shape(), plan.balancer());
            FarPass pass = new FarPass(team, empty, plan, orders, plan.singleFar(), edges, true);
            FarField field = pass.field();
            return new FarMessages(
                    pass.expansion().packed(),
                    field instanceof TreeField tree ? tree.multipoleWidth() : 0,
                    field instanceof LeafField leaves ? leaves.shares(ranks) : null);
        }
    }

    /** All that this rank's far field sends in one pass over one or two sets of moments. Collective. */
    public Count sent(Ranks ranks, Subdomain subdomain, int sets, Output output) {
        boolean potentials = output != Output.ENERGY;
        if (planes != null) {
            PlaneOwners.Sent sent = planes.sent(ranks, subdomain.leaves(), sets, potentials);
            return new Count(sent.messages(), sent.values());
        }
        Octree octree = subdomain.tree().octree();
        Count count = roots(ranks, octree, sets).plus(subdomain.tree().links(!potentials), multipoleWidth, sets);
        for (int height = 0; height < octree.depth(); height++) {
            count = count.plus(octree.upward(height), cellWidth, sets);
            count = potentials ? count.plus(octree.downward(height), cellWidth, sets) : count;
        }
        return count;
    }

    /**
     * Thousands of ranks cannot each hold all the roots in one heap. The traffic is linear in the values of a root, so
     * two narrow all-gathers give it exactly.
     */
    private Count roots(Ranks ranks, Octree octree, int sets) {
        int own = octree.end(octree.depth()) - octree.first(octree.depth());
        Count places = allGather(ranks, own);
        long perValue = allGather(ranks, 2 * own).values() - places.values();
        return new Count(places.messages(), places.values() + perValue * sets * cellWidth);
    }

    private static Count allGather(Ranks ranks, int values) {
        long messages = ranks.messages();
        long bytes = ranks.bytes();
        Message message = new Message();
        message.extend(values);
        ranks.allGather(message);
        return new Count(ranks.messages() - messages, (ranks.bytes() - bytes) / Double.BYTES);
    }
}
