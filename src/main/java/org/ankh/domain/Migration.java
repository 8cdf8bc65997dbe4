package org.ankh.domain;

import java.util.BitSet;
import org.ankh.model.CountingSort;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Tag;

/**
 * Takes sites from the rank on which the caller passed them to the rank that owns their leaf, and brings their results
 * back. {@link Domain} calls it in every pass. A rank sends its neighbours a message of positions even if it is empty,
 * so a site that diffuses into the next subdomain needs no collective operation.
 */
final class Migration {
    private final Ranks ranks;
    private final Message message = new Message();

    /** The rows that leave, by rank: those for rank r begin at {@code starts[r]}. */
    private int[] leaving = new int[0];

    private final int[] starts;

    /** The ranks to which this rank must send, given the present positions. */
    private final BitSet wanted = new BitSet();

    /** The ranks that expect a message from this rank, as agreed in the last {@link #connect}. */
    private int[] destinations = new int[0];

    private int[] sources = new int[0];
    private int[] arrivals = new int[0];

    Migration(Ranks ranks) {
        this.ranks = ranks;
        starts = new int[ranks.size() + 1];
    }

    /**
     * Sorts the sites by the rank that owns them, given as −1 for a site that stays. Returns whether the ranks that
     * must get a message are still those that expect one.
     */
    boolean route(int[] owners, int rows, int[] neighbours) {
        leaving = rows > leaving.length ? new int[rows + rows / 32] : leaving;
        CountingSort.sort(owners, rows, starts, leaving);
        for (int rank = 0; rank < ranks.size(); rank++) {
            wanted.set(rank, starts[rank] < starts[rank + 1]);
        }
        for (int rank : neighbours) {
            wanted.set(rank);
        }
        boolean connected = wanted.cardinality() == destinations.length;
        for (int rank : destinations) {
            connected &= wanted.get(rank);
        }
        return connected;
    }

    /** Tells every rank which ranks will send to it, as the last {@link #route} found. Collective. */
    void connect() {
        destinations = wanted.stream().toArray();
        sources = ranks.sourcesOf(destinations);
        arrivals = new int[sources.length];
    }

    /**
     * Sends the first columns of the leaving rows, and replaces {@code arrived} with the rows from other ranks.
     *
     * @param evenIfEmpty true for the positions, which go over every connection. Moments go only where sites went
     */
    void deliver(Table table, int columns, Table arrived, boolean evenIfEmpty) {
        for (int rank : destinations) {
            if (evenIfEmpty || starts[rank] < starts[rank + 1]) {
                message.clear();
                for (int c = 0; c < columns; c++) {
                    for (int i = starts[rank]; i < starts[rank + 1]; i++) {
                        message.put(table.column(c)[leaving[i]]);
                    }
                }
                ranks.send(rank, Tag.SITES, message);
            }
        }
        arrived.resize(columns, 0);
        for (int s = 0; s < sources.length; s++) {
            if (evenIfEmpty || arrivals[s] > 0) {
                arrivals[s] = ranks.receive(sources[s], Tag.SITES, message).size() / columns;
                int first = arrived.rows();
                arrived.resize(columns, first + arrivals[s]);
                for (int c = 0; c < columns; c++) {
                    message.next(arrived.column(c), first, arrivals[s]);
                }
            }
        }
    }

    /** The reverse of {@link #deliver}. */
    void giveBack(Table arrived, Table table) {
        for (int s = 0, first = 0; s < sources.length; first += arrivals[s++]) {
            if (arrivals[s] > 0) {
                message.clear();
                for (int c = 0; c < table.columns(); c++) {
                    message.put(arrived.column(c), first, arrivals[s]);
                }
                ranks.send(sources[s], Tag.SITES, message);
            }
        }
        for (int rank : destinations) {
            if (starts[rank] < starts[rank + 1]) {
                ranks.receive(rank, Tag.SITES, message);
                for (int c = 0; c < table.columns(); c++) {
                    for (int i = starts[rank]; i < starts[rank + 1]; i++) {
                        table.column(c)[leaving[i]] = message.next();
                    }
                }
            }
        }
    }
}
