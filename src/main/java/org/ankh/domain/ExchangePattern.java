package org.ankh.domain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ankh.kernel.RealArray;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;
import org.ankh.parallel.Tag;

/**
 * A recurring exchange of cells between ranks: which of this rank's cells go to which other ranks, and which of theirs
 * it receives. The halo, the octree and the essential tree each build theirs once for a set of occupied cells. After
 * that an exchange is one message to each neighbour, and carries no keys.
 */
public final class ExchangePattern {
    private final Ranks ranks;
    private final Tag tag;
    private final Message message = new Message();
    private final List<Link> outgoing;
    private final List<Link> incoming;

    /** The slots of the cells that are exchanged with one rank, in the order of the message. */
    record Link(int rank, int[] slots) {}

    /** Keys of cells, grouped by the other rank that owns them or is to receive them. */
    static final class Keys {
        private final Map<Integer, KeyIndex> byRank = new TreeMap<>();

        void add(int rank, long key) {
            byRank.computeIfAbsent(rank, absent -> new KeyIndex()).add(key);
        }

        private SparseExchange over(Ranks ranks) {
            SparseExchange exchange = new SparseExchange(ranks);
            byRank.forEach((rank, keys) -> pack(keys.sorted(), exchange.to(rank)));
            return exchange;
        }
    }

    private ExchangePattern(Ranks ranks, Tag tag, List<Link> outgoing, List<Link> incoming) {
        this.ranks = ranks;
        this.tag = tag;
        this.outgoing = outgoing;
        this.incoming = incoming;
    }

    /**
     * Asks other ranks for cells that they own. The cells that are occupied are added to the index, ordered by rank and
     * then by key. Collective.
     */
    static ExchangePattern request(Ranks ranks, Tag tag, Keys wanted, KeyIndex index) {
        List<Link> outgoing = new ArrayList<>();
        Map<Integer, Message> replies = wanted.over(ranks)
                .ask(questions -> questions.replaceAll((rank, asked) -> {
                    long[] present = Arrays.stream(unpack(asked))
                            .filter(key -> index.find(key) != KeyIndex.ABSENT)
                            .toArray();
                    link(outgoing, rank, present, index);
                    return pack(present, new Message());
                }));
        return new ExchangePattern(ranks, tag, outgoing, links(replies, index));
    }

    /** Announces own cells to other ranks, which add them to their index. Collective. */
    static ExchangePattern offer(Ranks ranks, Tag tag, Keys offered, KeyIndex index) {
        List<Link> outgoing = new ArrayList<>();
        offered.byRank.forEach((rank, keys) -> link(outgoing, rank, keys.sorted(), index));
        return new ExchangePattern(
                ranks, tag, outgoing, links(offered.over(ranks).deliver(), index));
    }

    /** The same links from the receivers back to the owners. */
    public ExchangePattern reversed() {
        return new ExchangePattern(ranks, tag, incoming, outgoing);
    }

    /**
     * Sends the linked cells without waiting, with all sets in one message to each rank.
     *
     * @param at where slot 0 starts in each set's array; slots lie {@code stride} apart
     * @param width the even number of values that each cell sends
     */
    public void post(RealArray[] sets, int at, int stride, int width) {
        for (Link link : outgoing) {
            message.clear();
            for (RealArray set : sets) {
                for (int slot : link.slots) {
                    int to = message.extend(set.packed(width));
                    set.pack(at + slot * stride, width, message.values(), to);
                }
            }
            ranks.send(link.rank, tag, message);
        }
    }

    /** Waits for what the other ranks posted, and stores it at the cells' slots. */
    public void collect(RealArray[] sets, int at, int stride, int width) {
        for (Link link : incoming) {
            ranks.receive(link.rank, tag, message);
            int from = 0;
            for (RealArray set : sets) {
                for (int slot : link.slots) {
                    set.fill(at + slot * stride, width, 0);
                    set.addPacked(at + slot * stride, width, message.values(), from);
                    from += set.packed(width);
                }
            }
        }
    }

    /** The number of messages that {@link #post} sends. */
    public int messages() {
        return outgoing.size();
    }

    /** The number of cells that {@link #post} sends, over all its messages. */
    public int cellsSent() {
        return cells(outgoing);
    }

    public int cellsReceived() {
        return cells(incoming);
    }

    List<Link> outgoing() {
        return outgoing;
    }

    List<Link> incoming() {
        return incoming;
    }

    private static int cells(List<Link> links) {
        return links.stream().mapToInt(link -> link.slots.length).sum();
    }

    private static void link(List<Link> links, int rank, long[] keys, KeyIndex index) {
        if (keys.length > 0) {
            links.add(new Link(rank, Arrays.stream(keys).mapToInt(index::add).toArray()));
        }
    }

    private static List<Link> links(Map<Integer, Message> keysByRank, KeyIndex index) {
        List<Link> links = new ArrayList<>();
        keysByRank.forEach((rank, keys) -> link(links, rank, unpack(keys), index));
        return links;
    }

    private static Message pack(long[] keys, Message packed) {
        Arrays.stream(keys).forEach(packed::putLong);
        return packed;
    }

    private static long[] unpack(Message packed) {
        long[] keys = new long[packed.size() / 2];
        Arrays.setAll(keys, i -> packed.nextLong());
        return keys;
    }
}
