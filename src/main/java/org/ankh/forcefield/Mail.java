package org.ankh.forcefield;

import java.util.SortedMap;
import java.util.TreeMap;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;

/** One round of messages to ranks that do not know that they are coming. A rank may write to itself. */
final class Mail {
    private final SortedMap<Integer, Message> outgoing = new TreeMap<>();

    /** The message to a rank, to append to. */
    Message to(int rank) {
        return outgoing.computeIfAbsent(rank, ignored -> new Message());
    }

    /** Sends everything, and returns what has come for this rank by sender. Collective. */
    SortedMap<Integer, Message> deliver(Ranks ranks) {
        SortedMap<Integer, Message> incoming = new TreeMap<>();
        Message own = outgoing.remove(ranks.rank());
        if (own != null) {
            incoming.put(ranks.rank(), own);
        }
        int[] sources = ranks.sourcesOf(
                outgoing.keySet().stream().mapToInt(Integer::intValue).toArray());
        outgoing.forEach((rank, message) -> ranks.send(rank, Tag.FORCE_FIELD, message));
        outgoing.clear();
        for (int source : sources) {
            incoming.put(source, ranks.receive(source, Tag.FORCE_FIELD, new Message()));
        }
        return incoming;
    }
}
