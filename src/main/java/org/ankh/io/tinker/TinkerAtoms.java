package org.ankh.io.tinker;

import java.util.Arrays;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.text.Line;
import org.ankh.io.text.TextFile;

/** The types and bonds on the atom lines of one Tinker frame: label, name, x, y, z, type, bonded labels. */
final class TinkerAtoms {
    private static final int MAX_BONDS = 8;
    private static final int TYPE_FIELD = 5;

    /** Labels are commonly written in columns of this width, which they fill from atom 100,000 on. */
    private static final int LABEL_WIDTH = 6;

    private int[] labels = new int[0];
    private int[] types = new int[0];
    private int[] ends = new int[0];
    private int[] bonded = new int[0];
    private int bondCount;

    TinkerAtoms(TextFile file, AtomCount count, AtomLines sites) {
        boolean fullColumns = Integer.toString(count.atoms()).length() == LABEL_WIDTH;
        int zEnd = 0;
        int typeEnd = 0;
        for (int atom = 0; atom < count.atoms(); atom++) {
            Line line = count.advance(file, atom);
            if (line.count() < 3 && line.isInteger(0)) {
                throw line.error("this is not the line of atom " + (atom + 1) + " of " + count);
            }
            separate(line, fullColumns);
            add(line, atom);
            sites.add(line, 2);
            types[atom] = line.integer(TYPE_FIELD, "the atom type");
            addBonds(line, atom);
            if (!file.terminated() && line.end(TYPE_FIELD - 1) == zEnd && line.end(line.count() - 1) < typeEnd) {
                sites.warn(atom, "ends the file with a type that stops short of its column; is the file truncated?");
            }
            zEnd = line.end(TYPE_FIELD - 1);
            typeEnd = line.end(TYPE_FIELD);
        }
        count.checkEnd(file);
        types = Arrays.copyOf(types, count.atoms());
        ends = Arrays.copyOf(ends, count.atoms());
        bonded = Arrays.copyOf(bonded, bondCount);
        renumber(sites);
    }

    /** An integer followed by a name, unlike a box line. */
    static boolean isAtomLine(Line line) {
        return line.isInteger(0) && line.count() > 1 && !line.isNumber(1) && !line.startsWith(1, "nan");
    }

    int[] types() {
        return types;
    }

    /** Where each atom's list stops in {@link #bonded}. */
    int[] ends() {
        return ends;
    }

    /** The indices of each atom's bonded atoms, ascending. */
    int[] bonded() {
        return bonded;
    }

    /** Refuses a later frame whose types or bonds differ from these. */
    void checkSame(TinkerAtoms later, AtomLines sites) {
        for (int atom = 0; atom < types.length; atom++) {
            int start = atom == 0 ? 0 : ends[atom - 1];
            if (types[atom] != later.types[atom]
                    || !Arrays.equals(bonded, start, ends[atom], later.bonded, start, later.ends[atom])) {
                throw sites.error(atom, "has another type or other bonds than in the first frame");
            }
        }
    }

    private static void separate(Line line, boolean fullColumns) {
        int point = line.count() > 1 ? line.indexOf(1, '.') : -1;
        if (point > 0) {
            int sign = line.text(1).lastIndexOf('-', point);
            if (sign > 0) {
                line.cut(1, sign);
            }
        }
        line.separateNumbers(2);
        for (int field = TYPE_FIELD; fullColumns && line.looksNumeric(field); field++) {
            if (line.width(field) > LABEL_WIDTH) {
                line.cut(field, (line.width(field) - 1) % LABEL_WIDTH + 1);
            }
        }
    }

    private void add(Line line, int atom) {
        if (atom == labels.length) {
            labels = Arrays.copyOf(labels, AtomLines.grown(atom));
            types = Arrays.copyOf(types, labels.length);
            ends = Arrays.copyOf(ends, labels.length);
        }
        labels[atom] = line.integer(0, "the atom's label");
        if (line.isNumber(1)) {
            throw line.error("the atom's name is missing before " + line.quoted(1));
        }
    }

    private void addBonds(Line line, int atom) {
        if (bondCount + MAX_BONDS > bonded.length) {
            bonded = Arrays.copyOf(bonded, AtomLines.grown(bondCount));
        }
        int start = bondCount;
        for (int field = TYPE_FIELD + 1; line.looksNumeric(field); field++) {
            int label = line.integer(field, "the label of a bonded atom");
            if (label != 0) {
                if (bondCount - start == MAX_BONDS) {
                    throw line.error("the atom has more than " + MAX_BONDS + " bonds");
                }
                bonded[bondCount++] = label;
            }
        }
        ends[atom] = bondCount;
    }

    /** Turns bonded labels into indices. */
    private void renumber(AtomLines sites) {
        long[] sorted = sortedLabels(sites);
        int start = 0;
        for (int atom = 0; atom < ends.length; atom++) {
            for (int entry = start; entry < ends[atom]; entry++) {
                int index = indexOf(bonded[entry], sorted);
                if (index < 0) {
                    throw sites.error(atom, "has a bond to label " + bonded[entry] + ", which no atom has");
                }
                bonded[entry] = index;
            }
            Arrays.sort(bonded, start, ends[atom]);
            start = ends[atom];
        }
        labels = new int[0];
    }

    /** Each label with its atom in the low half, or nothing if the labels count up from 1. */
    private long[] sortedLabels(AtomLines sites) {
        int sequential = 0;
        while (sequential < ends.length && labels[sequential] == sequential + 1) {
            sequential++;
        }
        long[] sorted = new long[sequential == ends.length ? 0 : ends.length];
        for (int atom = 0; atom < sorted.length; atom++) {
            sorted[atom] = (long) labels[atom] << Integer.SIZE | atom;
        }
        Arrays.sort(sorted);
        for (int i = 1; i < sorted.length && bondCount > 0; i++) {
            if (labels[(int) sorted[i]] == labels[(int) sorted[i - 1]]) {
                throw sites.error((int) sorted[i], "has the same label as " + sites.describe((int) sorted[i - 1]));
            }
        }
        return sorted;
    }

    private int indexOf(int label, long[] sorted) {
        if (sorted.length == 0) {
            return label > 0 && label <= ends.length ? label - 1 : -1;
        }
        int found = Arrays.binarySearch(sorted, (long) label << Integer.SIZE);
        int position = found < 0 ? -1 - found : found;
        return position < sorted.length && labels[(int) sorted[position]] == label ? (int) sorted[position] : -1;
    }
}
