package org.ankh.domain;

import java.util.Arrays;
import org.ankh.domain.ExchangePattern.Link;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Tag;

/**
 * A rank's ghost sites: copies of the other ranks' leaves that lie in the half shell of its own. In each pass the
 * owners send the sites, the near field adds to the copies' results, and the results go back to the owners.
 */
public final class Halo {
    private final Ranks ranks;
    private final Leaves leaves;
    private final ExchangePattern links;
    private final Message message = new Message();

    /** Collective. The keys are this rank's occupied leaves, ascending. */
    public Halo(Ranks ranks, Shape shape, Partition partition, long[] own) {
        this.ranks = ranks;
        KeyIndex index = new KeyIndex();
        ExchangePattern.Keys wanted = new ExchangePattern.Keys();
        int[][] offsets = ranks.size() > 1 ? Grid.forwardOffsets(shape.reach()) : new int[0][];
        for (long key : own) {
            index.add(key);
            for (int[] offset : offsets) {
                long neighbour = shape.grid().neighbour(key, offset[0], offset[1], offset[2]);
                if (neighbour != Grid.OUTSIDE && partition.owner(neighbour) != ranks.rank()) {
                    wanted.add(partition.owner(neighbour), neighbour);
                }
            }
        }
        links = ExchangePattern.request(ranks, Tag.HALO, wanted, index);
        leaves = new Leaves(shape.grid(), shape.reach(), index, own.length);
    }

    public Leaves leaves() {
        return leaves;
    }

    public ExchangePattern links() {
        return links;
    }

    /**
     * Sets the number of sites in each own leaf, and fetches the numbers for the halo's leaves. No sites move, so the
     * load balancer and the projection can count work cheaply. Collective.
     */
    public void countSites(long[] populations) {
        for (int leaf = 0; leaf < leaves.own(); leaf++) {
            leaves.starts()[leaf + 1] = leaves.starts()[leaf] + (int) populations[leaf];
        }
        Table none = new Table();
        post(none, false, none);
        collect(none, false, none);
    }

    /** The number of sites that this rank sends, over all its messages. */
    public long sitesSent() {
        return links.outgoing().stream()
                .flatMapToInt(link -> Arrays.stream(link.slots()))
                .mapToLong(leaves::population)
                .sum();
    }

    /**
     * Sends each neighbour the leaves that it reads: their numbers of sites, the sites' offsets if these have changed,
     * and the moments.
     */
    void post(Table offsets, boolean withOffsets, Table moments) {
        for (Link link : links.outgoing()) {
            message.clear();
            for (int leaf : link.slots()) {
                message.put(leaves.population(leaf));
            }
            if (withOffsets) {
                pack(link, offsets);
            }
            pack(link, moments);
            ranks.send(link.rank(), Tag.HALO, message);
        }
    }

    /** Waits for what the neighbours posted, and appends it to the own rows. */
    void collect(Table offsets, boolean withOffsets, Table moments) {
        int[] starts = leaves.starts();
        for (Link link : links.incoming()) {
            ranks.receive(link.rank(), Tag.HALO, message);
            int rows = 0;
            for (int leaf : link.slots()) {
                rows = starts[leaf] + message.nextInt();
                starts[leaf + 1] = rows;
            }
            if (withOffsets) {
                offsets.resize(offsets.columns(), rows);
                unpack(link, offsets, false);
            }
            moments.resize(moments.columns(), rows);
            unpack(link, moments, false);
        }
    }

    /** Sends the results of the halo's rows back to their owners, without waiting. */
    public void postResults(Table results) {
        for (Link link : links.incoming()) {
            message.clear();
            pack(link, results);
            ranks.send(link.rank(), Tag.HALO_RESULTS, message);
        }
    }

    /** Adds the results that the neighbours computed for the own rows. */
    public void collectResults(Table results) {
        for (Link link : links.outgoing()) {
            ranks.receive(link.rank(), Tag.HALO_RESULTS, message);
            unpack(link, results, true);
        }
    }

    private void pack(Link link, Table table) {
        for (int c = 0; c < table.columns(); c++) {
            for (int leaf : link.slots()) {
                message.put(table.column(c), leaves.starts()[leaf], leaves.population(leaf));
            }
        }
    }

    private void unpack(Link link, Table table, boolean add) {
        for (int c = 0; c < table.columns(); c++) {
            for (int leaf : link.slots()) {
                message.next(table.column(c), leaves.starts()[leaf], leaves.population(leaf), add);
            }
        }
    }
}
