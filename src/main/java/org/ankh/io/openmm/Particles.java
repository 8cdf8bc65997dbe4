package org.ankh.io.openmm;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.AtomRows;

/** Collects what the forces of a System say about the atoms that this rank keeps, in Å and e. */
final class Particles {
    /** The columns after the ten local moments. The Z, X and Y atoms follow the ordinal of the frame's kind. */
    static final int FRAME = 10;

    static final int POLARIZABILITY = 14;
    static final int DAMPING_VOLUME = 15;
    static final int THOLE = 16;
    static final int POINT_CHARGE = 17;

    /** The values of a link: what it is, and for an exception the product of the charges. */
    static final int RELATION = 0;

    static final int PRODUCT = 1;

    /** The relation of a frame's atom. */
    static final int NAMED = -1;

    /** That of an exception. From 0 on, relations are those of {@link MultipoleXml#scales}. */
    static final int EXCEPTION = -2;

    private static final int COLUMNS = 18;

    private final AtomRange range;
    private final AtomRows values;
    private long[] lines = new long[0];

    /** For each link its row, its target, its relation and its product. */
    private final Message links = new Message();

    Particles(AtomRange range) {
        this.range = range;
        values = new AtomRows(COLUMNS, 0, range.capacity());
    }

    int total() {
        return range.total();
    }

    boolean holds(int atom) {
        return range.holds(atom);
    }

    /** Starts an atom of a force, which come in order. */
    void visit(int atom, XmlFile xml) {
        if (atom >= range.total()) {
            throw xml.error("the force has more particles than the System's " + range.total());
        }
        if (holds(atom) && atom - range.first() == values.count()) {
            lines = values.count() == lines.length ? Arrays.copyOf(lines, AtomRows.grown(lines.length)) : lines;
            lines[values.add()] = xml.lineNumber();
        }
    }

    void checkCount(int count, XmlFile xml) {
        if (count != range.total()) {
            throw xml.error("the force has " + count + " particles, but the System has " + range.total());
        }
    }

    long line(int row) {
        return lines[row];
    }

    /** Does nothing for an atom of another rank. */
    void set(int atom, int column, double value) {
        if (holds(atom)) {
            values.set(atom - range.first(), column, value);
        }
    }

    /** Links the first atom to the second. */
    void link(int atom, int other, int relation, double product) {
        if (holds(atom)) {
            links.put(atom - range.first());
            links.put(other);
            links.put(relation);
            links.put(product);
        }
    }

    /** The rows, each with its links by ascending target. */
    AtomRows finish() {
        double[] all = links.values();
        int[] starts = new int[range.count() + 1];
        for (int at = 0; at < links.size(); at += 4) {
            starts[(int) all[at] + 1]++;
        }
        Arrays.parallelPrefix(starts, Integer::sum);
        int[] next = starts.clone();
        long[] sorted = new long[links.size() / 4];
        for (int at = 0; at < links.size(); at += 4) {
            sorted[next[(int) all[at]]++] = (long) all[at + 1] << Integer.SIZE | at;
        }
        AtomRows rows = new AtomRows(COLUMNS, 2, range.count());
        for (int row = 0; row < range.count(); row++) {
            rows.add();
            for (int column = 0; column < COLUMNS; column++) {
                rows.set(row, column, values.get(row, column));
            }
            Arrays.sort(sorted, starts[row], starts[row + 1]);
            for (int i = starts[row]; i < starts[row + 1]; i++) {
                int at = (int) sorted[i];
                int link = rows.link((int) all[at + 1]);
                rows.setWeight(link, RELATION, all[at + 2]);
                rows.setWeight(link, PRODUCT, all[at + 3]);
            }
        }
        return rows;
    }
}
