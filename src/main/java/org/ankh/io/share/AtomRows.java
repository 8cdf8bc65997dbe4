package org.ankh.io.share;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.ankh.comm.Message;
import org.ankh.model.Table;

/**
 * What a file says of some atoms apart from their positions: for each a row of values, and links to other atoms that
 * have values of their own. A {@link Recipe} knows what they mean.
 */
public final class AtomRows {
    private final Table values;
    private final Table weights;
    private int[] ends;
    private int[] links = new int[0];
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

    /** Links the last row to an atom, and returns the link. */
    public int link(int atom) {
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

    /** The atom that a link leads to. */
    public int target(int link) {
        return links[link];
    }

    public void setTarget(int link, int atom) {
        links[link] = atom;
    }

    public double weight(int link, int column) {
        return weights.column(column)[link];
    }

    public void setWeight(int link, int column, double value) {
        weights.column(column)[link] = value;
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
        return Arrays.copyOf(links, linkCount);
    }

    /** An empty table with the same columns. */
    AtomRows like(int capacity) {
        return new AtomRows(values.columns(), weights.columns(), capacity);
    }

    /** Appends a row of a like table, with those of its links that get a target that is not negative. */
    void copy(AtomRows source, int row, IntUnaryOperator targets) {
        int added = add();
        for (int column = 0; column < values.columns(); column++) {
            set(added, column, source.get(row, column));
        }
        for (int link = source.start(row); link < source.end(row); link++) {
            int target = targets.applyAsInt(source.target(link));
            int copied = target < 0 ? -1 : link(target);
            for (int column = 0; copied >= 0 && column < weights.columns(); column++) {
                setWeight(copied, column, source.weight(link, column));
            }
        }
    }

    void write(int row, Message message) {
        for (int column = 0; column < values.columns(); column++) {
            message.put(get(row, column));
        }
        message.put(end(row) - start(row));
        for (int link = start(row); link < end(row); link++) {
            message.put(links[link]);
            for (int column = 0; column < weights.columns(); column++) {
                message.put(weight(link, column));
            }
        }
    }

    /** Appends the row that a like table wrote, and returns it. */
    int read(Message message) {
        int row = add();
        for (int column = 0; column < values.columns(); column++) {
            set(row, column, message.next());
        }
        for (int left = message.nextInt(); left > 0; left--) {
            int link = link(message.nextInt());
            for (int column = 0; column < weights.columns(); column++) {
                setWeight(link, column, message.next());
            }
        }
        return row;
    }
}
