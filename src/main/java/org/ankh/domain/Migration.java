package org.ankh.domain;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.model.Table;

/** Takes the sites that a caller passed on the wrong rank to their owners, and their results back. */
final class Migration {
    private final Ranks ranks;
    private final Message message = new Message();

    /** The rows that leave, by rank: those for rank r end at {@code ends[r]}. */
    private int[] leaving = new int[0];

    private final int[] ends;
    private int[] destinations = new int[0];
    private int[] sources = new int[0];
    private int[] arrivals = new int[0];

    Migration(Ranks ranks) {
        this.ranks = ranks;
        ends = new int[ranks.size()];
    }

    /** Decides the routes from each site's owner. Collective. */
    void route(int[] owners, int rows) {
        Arrays.fill(ends, 0);
        int own = ranks.rank();
        for (int row = 0; row < rows; row++) {
            if (owners[row] != own) {
                ends[owners[row]]++;
            }
        }
        int used = 0;
        for (int count : ends) {
            used += count > 0 ? 1 : 0;
        }
        destinations = new int[used];
        int total = 0;
        for (int rank = 0, next = 0; rank < ends.length; rank++) {
            int count = ends[rank];
            if (count > 0) {
                destinations[next++] = rank;
            }
            ends[rank] = total;
            total += count;
        }
        leaving = total > leaving.length ? new int[total + total / 8] : leaving;
        for (int row = 0; row < rows && total > 0; row++) {
            if (owners[row] != own) {
                leaving[ends[owners[row]]++] = row;
            }
        }
        sources = ranks.sourcesOf(destinations);
        arrivals = new int[sources.length];
    }

    /** Sends the first columns of the leaving rows, and replaces {@code arrived} with the other ranks'. */
    void deliver(Table table, int columns, Table arrived) {
        for (int rank : destinations) {
            message.clear();
            for (int c = 0; c < columns; c++) {
                for (int i = start(rank); i < ends[rank]; i++) {
                    message.put(table.column(c)[leaving[i]]);
                }
            }
            ranks.send(rank, Tag.SITES, message);
        }
        arrived.resize(columns, 0);
        for (int s = 0; s < sources.length; s++) {
            arrivals[s] = ranks.receive(sources[s], Tag.SITES, message).size() / columns;
            int first = arrived.rows();
            arrived.resize(columns, first + arrivals[s]);
            for (int c = 0; c < columns; c++) {
                message.next(arrived.column(c), first, arrivals[s]);
            }
        }
    }

    /** The reverse of {@link #deliver}. */
    void giveBack(Table arrived, Table table) {
        for (int s = 0, first = 0; s < sources.length; first += arrivals[s++]) {
            message.clear();
            for (int c = 0; c < table.columns(); c++) {
                message.put(arrived.column(c), first, arrivals[s]);
            }
            ranks.send(sources[s], Tag.SITES, message);
        }
        for (int rank : destinations) {
            ranks.receive(rank, Tag.SITES, message);
            for (int c = 0; c < table.columns(); c++) {
                for (int i = start(rank); i < ends[rank]; i++) {
                    table.column(c)[leaving[i]] = message.next();
                }
            }
        }
    }

    private int start(int rank) {
        return rank == 0 ? 0 : ends[rank - 1];
    }
}
