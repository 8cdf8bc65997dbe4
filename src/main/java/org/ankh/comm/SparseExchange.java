package org.ankh.comm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** One round of messages to ranks that do not know that they are coming. A rank may write to itself. */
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
            Message known = outgoing.get(rank);
            last = known == null ? new Message() : known;
            lastRank = rank;
            outgoing.put(rank, last);
        }
        return last;
    }

    /** The messages so far, by rank. */
    public SortedMap<Integer, Message> unsent() {
        return outgoing;
    }

    /** Sends everything, and returns what has come for this rank by sender. Collective. */
    public SortedMap<Integer, Message> deliver() {
        Message own = outgoing.remove(ranks.rank());
        SortedMap<Integer, Message> incoming = ranks.size() > 1 ? ranks.exchange(Tag.LINKS, outgoing) : new TreeMap<>();
        if (own != null) {
            incoming.put(ranks.rank(), own);
        }
        outgoing.clear();
        lastRank = -1;
        return incoming;
    }

    /**
     * Sends everything, and returns the replies by the rank that gave them. Collective.
     *
     * @param answer reads a question and fills its reply
     */
    public SortedMap<Integer, Message> ask(BiConsumer<Message, Message> answer) {
        List<Integer> asked = new ArrayList<>(outgoing.keySet());
        SortedMap<Integer, Message> replies = new TreeMap<>();
        for (Map.Entry<Integer, Message> question : deliver().entrySet()) {
            Message reply = new Message();
            answer.accept(question.getValue(), reply);
            if (question.getKey() == ranks.rank()) {
                replies.put(ranks.rank(), reply);
            } else {
                ranks.send(question.getKey(), Tag.LINKS, reply);
            }
        }
        for (int rank : asked) {
            if (rank != ranks.rank()) {
                replies.put(rank, ranks.receive(rank, Tag.LINKS, new Message()));
            }
        }
        return replies;
    }
}
