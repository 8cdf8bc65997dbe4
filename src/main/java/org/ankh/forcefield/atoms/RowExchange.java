package org.ankh.forcefield.atoms;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ankh.forcefield.description.IndexMap;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;
import org.ankh.parallel.Tag;

/**
 * Carries values between home atoms and their <em>copies</em>: the rows that stand for those atoms elsewhere, as ghosts
 * or as the caller's atoms. An exchange is one message for each neighbouring rank, and carries no indices.
 */
public final class RowExchange {
    private static final int[] NONE = new int[0];

    private final Ranks ranks;

    /** By rank, the home rows that the rank has copies of, in the order of its {@link #copyRows}. */
    private final SortedMap<Integer, int[]> originals = new TreeMap<>();

    /** This rank's copies, by their home rank. */
    private final SortedMap<Integer, int[]> copyRows = new TreeMap<>();

    private final Message message = new Message();

    /** Without any copies. */
    public RowExchange(Ranks ranks) {
        this.ranks = ranks;
    }

    /** The same as another exchange, to be changed. */
    private RowExchange(RowExchange other) {
        ranks = other.ranks;
        originals.putAll(other.originals);
        copyRows.putAll(other.copyRows);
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
                        copyRows,
                        rank,
                        list.numbers().mapToInt(Math::toIntExact).toArray()));
        requests.deliver()
                .forEach((rank, list) -> join(
                        originals, rank, list.numbers().mapToInt(homeRows::get).toArray()));
    }

    /**
     * This exchange with the offered atoms too, unless it has them already. Collective.
     *
     * @param tables are sent for the offered atoms, and get storage for the new copies from {@code firstRow} on
     */
    public RowExchange extended(GhostOffer offer, int firstRow, Table... tables) {
        RowExchange extended = new RowExchange(this);
        for (Map.Entry<Integer, Message> to : offer.rows().entrySet()) {
            int[] rows = without(to.getValue(), originals.getOrDefault(to.getKey(), NONE));
            message.clear();
            for (Table table : tables) {
                pack(table, rows, table.columns());
            }
            ranks.send(to.getKey(), Tag.FORCE_FIELD, message);
            join(extended.originals, to.getKey(), rows);
        }
        int columns = Arrays.stream(tables).mapToInt(Table::columns).sum();
        int next = firstRow;
        for (int sender : offer.senders()) {
            int count = ranks.receive(sender, Tag.FORCE_FIELD, message).size() / columns;
            for (Table table : tables) {
                readBeyondRows(table, next, count);
            }
            join(extended.copyRows, sender, IntStream.range(next, next + count).toArray());
            next += count;
        }
        return extended;
    }

    /** This exchange with only those copies that are marked by their rows. Collective. */
    public RowExchange keeping(boolean[] needed) {
        RowExchange kept = new RowExchange(ranks);
        copyRows.forEach((home, rows) -> {
            message.clear();
            IntStream.range(0, rows.length).filter(i -> needed[rows[i]]).forEach(message::put);
            ranks.send(home, Tag.FORCE_FIELD, message);
            join(kept.copyRows, home, chosen(rows, message));
        });
        originals.forEach((rank, rows) ->
                join(kept.originals, rank, chosen(rows, ranks.receive(rank, Tag.FORCE_FIELD, message))));
        return kept;
    }

    private static int[] chosen(int[] rows, Message places) {
        return places.numbers().mapToInt(place -> rows[(int) place]).toArray();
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
    public int copies() {
        return count(copyRows);
    }

    /** How many of this rank's copies have their homes on lower ranks. */
    public int copiesFromLowerRanks() {
        return count(copyRows.headMap(ranks.rank()));
    }

    private static int count(Map<Integer, int[]> rowsByRank) {
        return rowsByRank.values().stream().mapToInt(rows -> rows.length).sum();
    }

    /** How many copies each home row has. */
    int[] copies(int homeRows) {
        int[] counts = new int[homeRows];
        for (int[] rows : originals.values()) {
            for (int row : rows) {
                counts[row]++;
            }
        }
        return counts;
    }

    /** Gives the copies the first columns of their home atoms. Collective. */
    public void share(Table home, Table copies, int columns) {
        exchange(home, originals, copies, copyRows, columns, false);
    }

    /** Adds the first columns of the copies to those of their home atoms, or overwrites them. Collective. */
    public void collect(Table copies, Table home, int columns, boolean add) {
        exchange(copies, copyRows, home, originals, columns, add);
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
