package org.ankh.parallel;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.LongToIntFunction;
import java.util.function.ObjLongConsumer;
import java.util.stream.LongStream;

/**
 * One round of messages in which each rank writes to a few others, and no rank knows beforehand who will write to it. A
 * collective first tells each rank its senders. A rank may write to itself.
 */
public final class SparseExchange {
    private final Ranks ranks;
    private final SortedMap<Integer, Message> outgoing = new TreeMap<>();
    private int lastRank = -1;
    private Message last = new Message();

    public SparseExchange(Ranks ranks) {
        this.ranks = ranks;
    }

    /** The message to a rank, to append to. */
    public Message to(int rank) {
        if (rank != lastRank) {
            last = outgoing.computeIfAbsent(rank, absent -> new Message());
            lastRank = rank;
        }
        return last;
    }

    /** The messages so far, by rank. */
    public SortedMap<Integer, Message> unsent() {
        return outgoing;
    }

    /** Sends everything, and returns what has come for this rank by sender. Collective. */
    public SortedMap<Integer, Message> deliver() {
        int[] sources = ranks.sourcesOf(outgoing.keySet().stream()
                .mapToInt(Integer::intValue)
                .filter(rank -> rank != ranks.rank())
                .toArray());
        SortedMap<Integer, Message> incoming =
                swap(outgoing, Arrays.stream(sources).boxed().toList());
        outgoing.clear();
        lastRank = -1;
        return incoming;
    }

    /**
     * Sends everything, and returns the replies by the rank that gave them. Collective.
     *
     * @param answer gets the questions by sender, and replaces each with its reply
     */
    public SortedMap<Integer, Message> ask(Consumer<SortedMap<Integer, Message>> answer) {
        List<Integer> asked =
                outgoing.keySet().stream().filter(rank -> rank != ranks.rank()).toList();
        SortedMap<Integer, Message> questions = deliver();
        answer.accept(questions);
        return swap(questions, asked);
    }

    /**
     * Asks about each of some indices at the rank that stores it. Collective.
     *
     * @param answer appends to a reply what this rank knows of an index
     * @return for each index in the same order, the message whose next values are its answer
     */
    public static LongFunction<Message> lookUp(
            Ranks ranks, LongStream indices, LongToIntFunction storingRank, ObjLongConsumer<Message> answer) {
        SparseExchange exchange = new SparseExchange(ranks);
        indices.forEachOrdered(
                index -> exchange.to(storingRank.applyAsInt(index)).put((double) index));
        Map<Integer, Message> replies = exchange.ask(questions -> questions.replaceAll((rank, asked) -> {
            Message reply = new Message();
            while (asked.hasNext()) {
                answer.accept(reply, (long) asked.next());
            }
            return reply;
        }));
        return index -> Objects.requireNonNull(replies.get(storingRank.applyAsInt(index)));
    }

    private SortedMap<Integer, Message> swap(Map<Integer, Message> byRank, List<Integer> sources) {
        SortedMap<Integer, Message> incoming = new TreeMap<>();
        byRank.forEach((rank, message) -> {
            if (rank == ranks.rank()) {
                incoming.put(rank, message);
            } else {
                ranks.send(rank, Tag.LINKS, message);
            }
        });
        sources.forEach(rank -> incoming.put(rank, ranks.receive(rank, Tag.LINKS, new Message())));
        return incoming;
    }
}
