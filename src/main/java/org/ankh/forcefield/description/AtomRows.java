package org.ankh.forcefield.description;

import java.util.Arrays;
import java.util.function.LongToIntFunction;
import org.ankh.model.CountingSort;
import org.ankh.model.Table;
import org.ankh.parallel.Message;

/**
 * The raw parameters of some atoms, as a file or a caller's arrays give them. Each atom has a row of values, and links
 * to other atoms, such as bonds or scaled pairs, which have values of their own. Only the source's {@link
 * TopologyRecipe} knows what the values mean, so the ranks can store and exchange rows for any source.
 */
public final class AtomRows {
    private final Table values;
    private final Table weights;
    private int[] ends;
    private long[] links = new long[0];
    private int count;
    private int linkCount;

    public AtomRows(int columns, int linkColumns, int capacity) {
        values = new Table(columns, capacity);
        weights = new Table(linkColumns, 0);
        ends = new int[capacity];
    }

    /** The size to which a full array grows. */
    public static int grown(int size) {
        return size + size / 2 + 64;
    }

    /** Appends a row of zeros without links, and returns it. */
    public int add() {
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, grown(count));
            values.resize(values.columns(), ends.length);
        }
        ends[count] = linkCount;
        return count++;
    }

    /** Appends a row of the next values of a message, without links. */
    int add(Message message) {
        int row = add();
        message.nextRow(values, row);
        return row;
    }

    /** Links the last row to an atom, and returns the link. */
    public int link(long atom) {
        if (linkCount == links.length) {
            links = Arrays.copyOf(links, Math.max(ends.length, grown(linkCount)));
            weights.resize(weights.columns(), links.length);
        }
        links[linkCount] = atom;
        ends[count - 1] = linkCount + 1;
        return linkCount++;
    }

    public int count() {
        return count;
    }

    public double get(int row, int column) {
        return values.column(column)[row];
    }

    public void set(int row, int column, double value) {
        values.column(column)[row] = value;
    }

    /** Some columns, which share their storage with these rows. */
    public Table columns(int first, int width) {
        Table view = values.view(first, width);
        view.resize(width, count);
        return view;
    }

    /** A row's first link. */
    public int start(int row) {
        return row == 0 ? 0 : ends[row - 1];
    }

    public int end(int row) {
        return ends[row];
    }

    /** The atom that a link leads to, in a file or in an {@link Subsystem}. */
    public int target(int link) {
        return (int) links[link];
    }

    /** The atom that a link leads to, by a global index of any size. */
    long index(int link) {
        return links[link];
    }

    public void setTarget(int link, int atom) {
        links[link] = atom;
    }

    public double weight(int link, int column) {
        return weights.column(column)[link];
    }

    /**
     * Gives all rows their links at once. The message has each link as its row, its other atom and its values, in any
     * order.
     */
    public void linkAll(Message all) {
        int width = 2 + weights.columns();
        double[] listed = all.values();
        int[] keys = new int[all.size() / width];
        int[] starts = new int[count + 1];
        int[] order = new int[keys.length];
        Arrays.setAll(keys, link -> (int) listed[link * width]);
        CountingSort.sort(keys, keys.length, starts, order);
        System.arraycopy(starts, 1, ends, 0, count);
        links = Arrays.stream(order)
                .mapToLong(link -> (long) listed[link * width + 1])
                .toArray();
        linkCount = links.length;
        weights.resize(weights.columns(), linkCount);
        for (int column = 0; column < weights.columns(); column++) {
            for (int link = 0; link < linkCount; link++) {
                weights.column(column)[link] = listed[order[link] * width + 2 + column];
            }
        }
    }

    /** A row's links, by ascending {@link #target}. */
    public int[] linksByTarget(int row) {
        long[] keys = new long[end(row) - start(row)];
        Arrays.setAll(keys, i -> links[start(row) + i] << Integer.SIZE | (start(row) + i));
        Arrays.sort(keys);
        int[] sorted = new int[keys.length];
        Arrays.setAll(sorted, i -> (int) keys[i]);
        return sorted;
    }

    /** Puts the links of a row in ascending order. They must have no values. */
    public void sortLinks(int row) {
        for (int link = start(row) + 1; link < ends[row]; link++) {
            if (links[link - 1] > links[link]) {
                Arrays.sort(links, start(row), ends[row]);
                return;
            }
        }
    }

    /** The first row that differs from that of another table of this size, or -1. Values of links do not count. */
    public int mismatch(AtomRows other) {
        if (other.values.columns() != values.columns()) {
            return 0;
        }
        int first = earlier(count, Arrays.mismatch(ends, 0, count, other.ends, 0, count));
        for (int column = 0; column < values.columns(); column++) {
            first = earlier(
                    first, Arrays.mismatch(values.column(column), 0, first, other.values.column(column), 0, first));
        }
        int link = Arrays.mismatch(links, 0, start(first), other.links, 0, start(first));
        while (link >= 0 && start(first) > link) {
            first--;
        }
        return first == count ? -1 : first;
    }

    private static int earlier(int row, int mismatch) {
        return mismatch < 0 ? row : mismatch;
    }

    int[] ends() {
        return Arrays.copyOf(ends, count);
    }

    int[] targets() {
        int[] targets = new int[linkCount];
        Arrays.setAll(targets, this::target);
        return targets;
    }

    /** An empty table with the same columns. */
    AtomRows like(int capacity) {
        return new AtomRows(values.columns(), weights.columns(), capacity);
    }

    /**
     * Some of the rows in a new order. {@code targets} renumbers the atom of each link, and a negative number drops the
     * link.
     */
    AtomRows select(int[] order, LongToIntFunction targets) {
        AtomRows selected = like(order.length);
        selected.values.gather(values, values.columns(), order);
        for (int row : order) {
            selected.add();
            for (int link = start(row); link < end(row); link++) {
                int target = targets.applyAsInt(links[link]);
                int copied = target < 0 ? -1 : selected.link(target);
                for (int column = 0; copied >= 0 && column < weights.columns(); column++) {
                    selected.weights.column(column)[copied] = weight(link, column);
                }
            }
        }
        return selected;
    }

    void write(int row, Message message) {
        message.putRow(values, row);
        message.put(end(row) - start(row));
        for (int link = start(row); link < end(row); link++) {
            message.put((double) links[link]);
            message.putRow(weights, link);
        }
    }

    /** Appends the row that a table with the same columns has written, and returns the new row. */
    int read(Message message) {
        int row = add(message);
        for (int left = message.nextInt(); left > 0; left--) {
            int link = link((long) message.next());
            message.nextRow(weights, link);
        }
        return row;
    }
}
