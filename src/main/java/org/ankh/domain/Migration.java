package org.ankh.domain;

import java.util.Arrays;
import java.util.BitSet;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.model.Table;

/**
 * Takes the sites that a caller passed on the wrong rank to their owners, and their results back. A rank always writes
 * to its neighbours, if only to say that nothing comes, so sites that diffuse need no collective to find their way.
 */
final class Migration {
    private final Ranks ranks;
    private final Message message = new Message();

    /** The rows that leave, by rank: those for rank r end at {@code ends[r]}. */
    private int[] leaving = new int[0];

    private final int[] ends;

    /** The ranks that this one should write to. */
    private final BitSet wanted = new BitSet();

    /** Those that expect it to. */
    private int[] destinations = new int[0];

    private int[] sources = new int[0];
    private int[] arrivals = new int[0];

    Migration(Ranks ranks) {
        this.ranks = ranks;
        ends = new int[ranks.size()];
    }

    /** Sorts the sites by their owners, and returns whether the present connections are the right ones. */
    boolean route(int[] owners, int rows, int[] neighbours) {
        Arrays.fill(ends, 0);
        int own = ranks.rank();
        for (int row = 0; row < rows; row++) {
            if (owners[row] != own) {
                ends[owners[row]]++;
            }
        }
        wanted.clear();
        int total = 0;
        for (int rank = 0; rank < ends.length; rank++) {
            int count = ends[rank];
            wanted.set(rank, count > 0);
            ends[rank] = total;
            total += count;
        }
        leaving = total > leaving.length ? new int[total + total / 8] : leaving;
        for (int row = 0; row < rows && total > 0; row++) {
            if (owners[row] != own) {
                leaving[ends[owners[row]]++] = row;
            }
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

    /** Tells the ranks whom to expect after the last {@link #route}. Collective. */
    void connect() {
        destinations = wanted.stream().toArray();
        sources = ranks.sourcesOf(destinations);
        arrivals = new int[sources.length];
    }

    /**
     * Sends the first columns of the leaving rows, and replaces {@code arrived} with those of other ranks.
     *
     * @param evenIfEmpty for the positions, which go over every connection; further columns follow only those rows
     */
    void deliver(Table table, int columns, Table arrived, boolean evenIfEmpty) {
        for (int rank : destinations) {
            if (evenIfEmpty || start(rank) < ends[rank]) {
                message.clear();
                for (int c = 0; c < columns; c++) {
                    for (int i = start(rank); i < ends[rank]; i++) {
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
            if (start(rank) < ends[rank]) {
                ranks.receive(rank, Tag.SITES, message);
                for (int c = 0; c < table.columns(); c++) {
                    for (int i = start(rank); i < ends[rank]; i++) {
                        table.column(c)[leaving[i]] = message.next();
                    }
                }
            }
        }
    }

    private int start(int rank) {
        return rank == 0 ? 0 : ends[rank - 1];
    }
}
