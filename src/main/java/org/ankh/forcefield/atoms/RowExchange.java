package org.ankh.forcefield.atoms;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
import org.ankh.comm.Tag;
import org.ankh.forcefield.description.IndexMap;
import org.ankh.model.Table;

/**
 * Carries values between home atoms and the rows that stand for them elsewhere, as ghosts or as the caller's atoms. An
 * exchange is one message for each neighbouring rank, and carries no indices.
 */
final class RowExchange {
    private static final int[] NONE = new int[0];

    private final Ranks ranks;

    /** The home rows that each rank has copies of, and this rank's copies by their home; in matching order. */
    private final SortedMap<Integer, int[]> lent = new TreeMap<>();

    private final SortedMap<Integer, int[]> borrowed = new TreeMap<>();
    private final Message message = new Message();

    /** A copy of another, to be extended. */
    private RowExchange(RowExchange other) {
        ranks = other.ranks;
        lent.putAll(other.lent);
        borrowed.putAll(other.borrowed);
    }

    /**
     * For copies of some atoms, in the rows from {@code firstRow} on. Collective.
     *
     * @param homeRows gives the row of each atom that this rank is home to
     */
    RowExchange(Ranks ranks, long[] indices, int[] homes, int firstRow, IndexMap homeRows) {
        this.ranks = ranks;
        SparseExchange requests = new SparseExchange(ranks);
        SparseExchange rows = new SparseExchange(ranks);
        for (int i = 0; i < indices.length; i++) {
            requests.to(homes[i]).put((double) indices[i]);
            rows.to(homes[i]).put(firstRow + i);
        }
        rows.unsent()
                .forEach((rank, list) -> join(
                        borrowed,
                        rank,
                        list.numbers().mapToInt(Math::toIntExact).toArray()));
        requests.deliver()
                .forEach((rank, list) ->
                        join(lent, rank, list.numbers().mapToInt(homeRows::get).toArray()));
    }

    /**
     * This exchange and some more rows that their homes have chosen, unless it has them already. Collective.
     *
     * @param tables are sent for those rows, and get storage for the new copies from {@code firstRow} on
     */
    RowExchange lending(Map<Integer, Message> chosen, int[] lenders, int firstRow, Table... tables) {
        RowExchange extended = new RowExchange(this);
        for (Map.Entry<Integer, Message> to : chosen.entrySet()) {
            int[] rows = without(to.getValue(), lent.getOrDefault(to.getKey(), NONE));
            message.clear();
            for (Table table : tables) {
                pack(table, rows, table.columns());
            }
            ranks.send(to.getKey(), Tag.FORCE_FIELD, message);
            join(extended.lent, to.getKey(), rows);
        }
        int columns = Arrays.stream(tables).mapToInt(Table::columns).sum();
        int next = firstRow;
        for (int lender : lenders) {
            int count = ranks.receive(lender, Tag.FORCE_FIELD, message).size() / columns;
            for (Table table : tables) {
                readBeyondRows(table, next, count);
            }
            join(extended.borrowed, lender, IntStream.range(next, next + count).toArray());
            next += count;
        }
        return extended;
    }

    private static int[] without(Message rows, int[] known) {
        BitSet left = new BitSet();
        while (rows.hasNext()) {
            left.set(rows.nextInt());
        }
        for (int row : known) {
            left.clear(row);
        }
        return left.stream().toArray();
    }

    private void readBeyondRows(Table table, int first, int count) {
        int rows = table.rows();
        table.resize(table.columns(), first + count);
        for (int c = 0; c < table.columns(); c++) {
            message.next(table.column(c), first, count);
        }
        table.resize(table.columns(), rows);
    }

    private static void join(Map<Integer, int[]> lists, int rank, int[] more) {
        if (more.length > 0) {
            int[] known = lists.getOrDefault(rank, NONE);
            int[] rows = Arrays.copyOf(known, known.length + more.length);
            System.arraycopy(more, 0, rows, known.length, more.length);
            lists.put(rank, rows);
        }
    }

    /** How many copies this rank has. */
    int copies() {
        return borrowed.values().stream().mapToInt(rows -> rows.length).sum();
    }

    /** How many copies each home row has. */
    int[] copies(int homeRows) {
        int[] counts = new int[homeRows];
        for (int[] rows : lent.values()) {
            for (int row : rows) {
                counts[row]++;
            }
        }
        return counts;
    }

    /** Gives the copies the first columns of their home atoms. Collective. */
    void share(Table home, Table copies, int columns) {
        exchange(home, lent, copies, borrowed, columns, false);
    }

    /** Adds the first columns of the copies to those of their home atoms, or overwrites those. Collective. */
    void collect(Table copies, Table home, int columns, boolean add) {
        exchange(copies, borrowed, home, lent, columns, add);
    }

    private void exchange(
            Table source,
            Map<Integer, int[]> sources,
            Table target,
            Map<Integer, int[]> targets,
            int columns,
            boolean add) {
        for (Map.Entry<Integer, int[]> to : sources.entrySet()) {
            if (to.getKey() != ranks.rank()) {
                message.clear();
                pack(source, to.getValue(), columns);
                ranks.send(to.getKey(), Tag.FORCE_FIELD, message);
            }
        }
        for (Map.Entry<Integer, int[]> from : targets.entrySet()) {
            if (from.getKey() == ranks.rank()) {
                message.clear();
                pack(source, Objects.requireNonNull(sources.get(ranks.rank())), columns);
            } else {
                ranks.receive(from.getKey(), Tag.FORCE_FIELD, message);
            }
            for (int c = 0; c < columns; c++) {
                unpack(target.column(c), from.getValue(), c, add);
            }
        }
    }

    private void pack(Table table, int[] rows, int columns) {
        int start = message.extend(columns * rows.length);
        double[] values = message.values();
        for (int c = 0; c < columns; c++) {
            double[] column = table.column(c);
            for (int i = 0; i < rows.length; i++) {
                values[start + c * rows.length + i] = column[rows[i]];
            }
        }
    }

    private void unpack(double[] column, int[] rows, int c, boolean add) {
        double[] values = message.values();
        for (int i = 0; i < rows.length; i++) {
            column[rows[i]] = add ? values[c * rows.length + i] + column[rows[i]] : values[c * rows.length + i];
        }
    }
}
