package org.ankh.io.coordinates;

import java.util.Arrays;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.TextFrameReader;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Reads GROMACS's .gro, in nm. Each frame is a title, the atom count, a line for each atom, and the box. The
 * coordinates follow 20 columns of names and numbers. As in GROMACS, the distance between their decimal points gives
 * their width.
 */
public final class GroReader extends TextFrameReader {
    private static final int X_COLUMN = 20;
    private static final double ANGSTROMS = 10;

    /** Where each number of the box line belongs among the nine components of the vectors. */
    private static final int[] BOX_ORDER = {0, 4, 8, 1, 2, 3, 5, 6, 7};

    public GroReader(TextFile file, FileDivision division, ReadLog log) {
        super(file, division, log);
    }

    /** From a file's second and third line. */
    public static boolean recognises(Line count, Line atom) {
        Line serial = atom.columns(X_COLUMN - 5, X_COLUMN);
        return count.count() == 1
                && count.isInteger(0)
                && atom.columns(5, X_COLUMN - 5).count() > 0
                && atom.columns(0, 5).isInteger(0)
                && serial.count() == 1
                && serial.isInteger(0)
                && atom.find('.', 0) > X_COLUMN
                && width(atom) > 0;
    }

    /** The columns that each coordinate takes, or 0 if the line does not have three of one width. */
    private static int width(Line atom) {
        int first = atom.find('.', X_COLUMN);
        int width = atom.find('.', first + 1) - first;
        return first >= 0 && width > first - X_COLUMN && atom.at(first + 2 * width) == '.' ? width : 0;
    }

    @Override
    public FramePositions head() {
        // A title that is blank or starts with # is passed over, and another may itself be a number.
        Line line = file.require("the title");
        AtomCount count = line.count() == 1 && line.value(0) > 0 && line.isInteger(0) ? AtomCount.of(line) : null;
        file.require("the atoms");
        if (count != null && width(line) > 0) {
            file.hold();
            return startBlock(count);
        }
        return startBlock(AtomCount.of(line));
    }

    @Override
    public FrameContents body(FramePositions sites) {
        for (int atom = sites.range().first(); atom < sites.range().end(); atom++) {
            Line line = block().advance(atom);
            int width = width(line);
            if (width == 0 || line.at(X_COLUMN + 3 * width - 1) == ' ') {
                throw line.error("atom " + (atom + 1) + " of " + block().count()
                        + " does not have x, y and z in equal columns from column 21 on");
            }
            line.splitByColumns(X_COLUMN, width, 3);
            sites.add(line, 0, ANGSTROMS);
        }
        block().leave();
        return FrameContents.of(cell(file.require("the box")));
    }

    /** A box of zeros means no cell. */
    private @Nullable Cell cell(Line line) {
        line.separateNumbers(0);
        if (line.count() != 3 && line.count() != BOX_ORDER.length) {
            throw line.error("this is not the box line of 3 or 9 numbers that follows " + block().count());
        }
        if (!file.terminated() && line.decimals(line.count() - 1) < line.decimals(0)) {
            log.warn(line.place() + ": the box line stops at " + line.quoted(line.count() - 1) + "; is it truncated?");
        }
        double[] vectors = new double[BOX_ORDER.length];
        for (int i = 0; i < line.count(); i++) {
            vectors[BOX_ORDER[i]] = ANGSTROMS * line.number(i, "a component of the box");
        }
        return Arrays.stream(vectors).allMatch(value -> value == 0) ? null : Cells.ofVectors(line.place(), vectors);
    }
}
