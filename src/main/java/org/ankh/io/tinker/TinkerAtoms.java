package org.ankh.io.tinker;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.IndexMap;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.AtomLineCursor;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.share.AtomRange;
import org.ankh.io.text.Line;
import org.ankh.io.text.TextFile;

/**
 * Parses the atom lines of one frame for {@link TinkerReader}. Each has a label, a name, x, y, z, the atom type, and
 * the labels of the bonded atoms.
 */
final class TinkerAtoms {
    private static final int MAX_BONDS = 8;
    private static final int TYPE_FIELD = 5;

    /** Many programs write labels in columns of this width, so that labels run together from atom 100,000 on. */
    private static final int LABEL_WIDTH = 6;

    private final FramePositions sites;
    private final AtomRange range;
    private final AtomRows rows;
    private final boolean fullColumns;

    /** The atoms' labels. To save memory, it stays empty as long as they count up from 1. */
    private int[] labels = new int[0];

    private boolean linked = true;

    /** Reads the atoms of this rank's range, and moves past the frame. */
    TinkerAtoms(TextFile file, AtomLineCursor block, FramePositions sites) {
        this.sites = sites;
        range = sites.range();
        rows = new AtomRows(1, 0, range.capacity());
        fullColumns = Integer.toString(range.total()).length() == LABEL_WIDTH;
        int zEnd = 0;
        int typeEnd = 0;
        for (int atom = range.first(); atom < range.end(); atom++) {
            Line line = block.advance(atom);
            add(line, atom, block.count());
            if (!file.terminated() && line.end(TYPE_FIELD - 1) == zEnd && line.end(line.count() - 1) < typeEnd) {
                sites.warn(atom, "ends the file with a type that stops short of its column; is the file truncated?");
            }
            zEnd = line.end(TYPE_FIELD - 1);
            typeEnd = line.end(TYPE_FIELD);
        }
        block.leave();
        block.count().checkEnd(file);
        if (range.whole() && !divisible()) {
            renumber();
        }
    }

    /** Whether a line starts with an integer and a name, as an atom does and a box line does not. */
    static boolean isAtomLine(Line line) {
        return line.isInteger(0) && line.count() > 1 && !line.isNumber(1) && !line.startsWith(1, "nan");
    }

    /** Each atom's type, with links to its bonded atoms in ascending order. */
    AtomRows rows() {
        return rows;
    }

    /** Whether labels are the atoms' numbers, so that a bond can be followed without knowing all of them. */
    boolean divisible() {
        return labels.length == 0 && linked;
    }

    private void add(Line line, int atom, AtomCount count) {
        if (line.count() < 3 && line.isInteger(0)) {
            throw line.error("this is not the line of atom " + (atom + 1) + " of " + count);
        }
        double x = line.value(2);
        double y = line.value(3);
        double z = line.value(4);
        boolean plain = Math.abs(x) + Math.abs(y) + Math.abs(z) <= Line.MAX_MAGNITUDE && line.indexOf(1, '.') < 0;
        if (!plain) {
            separate(line);
        }
        int row = rows.add();
        addLabel(line.integer(0, "the atom's label"), row);
        if (line.isNumber(1)) {
            throw line.error("the atom's name is missing before " + line.quoted(1));
        }
        if (plain) {
            sites.add(x, y, z, line.lineNumber());
        } else {
            sites.add(line, 2);
        }
        rows.set(row, 0, integer(line, TYPE_FIELD, "the atom type"));
        for (int field = TYPE_FIELD + 1; line.looksNumeric(field); field++) {
            int label = integer(line, field, "the label of a bonded atom");
            if (label != 0 && rows.link(label - 1) - rows.start(row) == MAX_BONDS) {
                throw line.error("the atom has more than " + MAX_BONDS + " bonds");
            }
            linked &= label >= 0 && label <= range.total();
        }
        rows.sortLinks(row);
    }

    private int integer(Line line, int field, String what) {
        if (fullColumns && field < line.count() && line.width(field) > LABEL_WIDTH && line.looksNumeric(field)) {
            line.cut(field, (line.width(field) - 1) % LABEL_WIDTH + 1);
        }
        return line.integer(field, what);
    }

    private static void separate(Line line) {
        int point = line.count() > 1 ? line.indexOf(1, '.') : -1;
        if (point > 0) {
            int sign = line.text(1).lastIndexOf('-', point);
            if (sign > 0) {
                line.cut(1, sign);
            }
        }
        line.separateNumbers(2);
    }

    private void addLabel(int label, int row) {
        if (labels.length == 0 && label == range.first() + row + 1) {
            return;
        }
        if (labels.length == 0) {
            labels = IntStream.rangeClosed(1, row).toArray();
        }
        labels = row == labels.length ? Arrays.copyOf(labels, AtomRows.grown(row)) : labels;
        labels[row] = label;
    }

    /** Replaces the labels in the bond lists by the atoms' indices. */
    private void renumber() {
        IndexMap atoms = new IndexMap();
        for (int atom = 0; atom < rows.count() && rows.end(rows.count() - 1) > 0; atom++) {
            int earlier = atoms.putIfAbsent(labels.length == 0 ? atom + 1 : labels[atom], atom);
            if (earlier != IndexMap.ABSENT) {
                throw sites.error(atom, "has the same label as " + sites.describe(earlier));
            }
        }
        for (int atom = 0; atom < rows.count(); atom++) {
            for (int link = rows.start(atom); link < rows.end(atom); link++) {
                int label = rows.target(link) + 1;
                if (atoms.get(label) == IndexMap.ABSENT) {
                    throw sites.error(atom, "has a bond to label " + label + ", which no atom has");
                }
                rows.setTarget(link, atoms.get(label));
            }
            rows.sortLinks(atom);
        }
    }
}
