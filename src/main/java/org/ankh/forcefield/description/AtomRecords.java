package org.ankh.forcefield.description;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.forcefield.topology.PairScales;

/** Described atoms by global index, each with its position, its bonds and its explicitly scaled pairs. */
final class AtomRecords {
    /** The first column of the position, after those of a {@link Description}. */
    static final int POSITION = Description.COLUMNS;

    /** The end of an atom's edges. */
    static final int NONE = -1;

    private static final int COLUMNS = POSITION + 3;
    private static final int SCALES = 4;

    private final IndexMap rows = new IndexMap();
    private final Message values = new Message();

    /**
     * For each edge the atom's previous edge, the other atom, and the number of scales that follow: none for a bond.
     */
    private final Message edges = new Message();

    private int[] lastEdges = new int[0];

    int size() {
        return values.size() / COLUMNS;
    }

    /** The row of an atom, or {@link IndexMap#ABSENT}. */
    int find(long index) {
        return rows.get(index);
    }

    double get(int row, int column) {
        return values.values()[row * COLUMNS + column];
    }

    void set(int row, int column, double value) {
        values.values()[row * COLUMNS + column] = value;
    }

    long index(int row) {
        return (long) get(row, Description.INDEX);
    }

    /** Adds an atom from the next values of a message, and returns whether its index is new. */
    boolean add(Message message, int columns) {
        int row = size();
        int at = values.extend(COLUMNS);
        message.next(values.values(), at, columns);
        lastEdges = row == lastEdges.length ? Arrays.copyOf(lastEdges, 2 * row + 16) : lastEdges;
        lastEdges[row] = NONE;
        return rows.putIfAbsent(index(row), row) == IndexMap.ABSENT;
    }

    /** Adds an edge from the next values of a message: the other atom, the number of scales, and the scales. */
    void addEdge(int row, Message message) {
        int edge = edges.size();
        edges.put(lastEdges[row]);
        edges.put(message.next());
        int scales = message.nextInt();
        edges.put(scales);
        int at = edges.extend(scales);
        message.next(edges.values(), at, scales);
        lastEdges[row] = edge;
    }

    /** Appends what {@link #addEdge} reads. The scales are those of a {@link Description#pairs pair}, if any. */
    static void putEdge(Message message, long other, double[] scales, int at) {
        message.put((double) other);
        message.put(scales.length == 0 ? 0 : SCALES);
        message.put(scales, at, scales.length == 0 ? 0 : SCALES);
    }

    int firstEdge(int row) {
        return lastEdges[row];
    }

    int nextEdge(int edge) {
        return (int) edges.values()[edge];
    }

    long other(int edge) {
        return (long) edges.values()[edge + 1];
    }

    boolean isBond(int edge) {
        return edges.values()[edge + 2] == 0;
    }

    PairScales scales(int edge) {
        double[] all = edges.values();
        return new PairScales(1, 0, all[edge + 3], all[edge + 4], all[edge + 5], all[edge + 6]);
    }

    /** Whether two bonded atoms share a polarization group. */
    boolean shareGroup(int row, int other) {
        return get(row, Description.GROUP) == get(other, Description.GROUP);
    }

    /** Appends all that is known of an atom. */
    void write(int row, Message message) {
        message.put(values.values(), row * COLUMNS, COLUMNS);
        for (int edge = firstEdge(row); edge != NONE; edge = nextEdge(edge)) {
            message.put(1);
            message.put(edges.values(), edge + 1, isBond(edge) ? 2 : 2 + SCALES);
        }
        message.put(0);
    }

    /** Adds the atom that {@link #write} appended. */
    void read(Message message) {
        add(message, COLUMNS);
        while (message.next() != 0) {
            addEdge(size() - 1, message);
        }
    }
}
