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
 * Reads the one frame of Amber's text restart file (inpcrd, rst7): a title, the atom count, and the positions of two
 * atoms on each line, in columns of 12. Velocities may follow in the same layout, and then a line with the box. Only
 * the number of lines tells which of the two are there.
 */
public final class AmberRestartReader extends TextFrameReader {
    private static final int WIDTH = 12;
    private static final int POINT = 4;

    /** In degrees: the angles of a box are no smaller, and no velocity of a stable run is as large. */
    private static final double LEAST_ANGLE = 20;

    private int atoms;

    public AmberRestartReader(TextFile file, FileDivision division, ReadLog log) {
        super(file, division, log);
    }

    /** From a file's second and third line. */
    public static boolean recognises(Line count, Line positions) {
        boolean columns = count.isInteger(0) && positions.at(3 * WIDTH - 1) != ' ';
        for (int axis = 0; axis < 3; axis++) {
            columns &= positions.at(axis * WIDTH + POINT) == '.';
        }
        return columns;
    }

    @Override
    public FramePositions head() {
        file.advanceAny();
        AtomCount count = AtomCount.read(file);
        atoms = count.atoms();
        return sites(atoms, count.lineNumber());
    }

    @Override
    public FrameContents body(FramePositions sites) {
        Line line = file.line();
        for (int atom = 0; atom < atoms; atom++) {
            if (atom % 2 == 0) {
                split(file.require("the position of atom " + (atom + 1) + " of " + atoms), atom + 1 < atoms ? 6 : 3);
            }
            if (sites.range().holds(atom)) {
                sites.add(line, 3 * (atom % 2));
            }
        }
        long velocityLines = (atoms + 1L) / 2;
        long further = 0;
        Line last = line;
        for (; file.advance(); further++) {
            last = further == 0 || further == velocityLines ? line.columns(0, Integer.MAX_VALUE) : last;
        }
        if (further > 1 && further != velocityLines && further != velocityLines + 1) {
            throw line.error("the " + further + " lines after the " + atoms + " positions are neither velocities nor a"
                    + " box; is the file truncated?");
        }
        boolean boxed = further == velocityLines + 1 || (further == 1 && (velocityLines > 1 || hasAngles(last)));
        return FrameContents.of(boxed ? cell(last) : null);
    }

    /** With one or two atoms, a single line may be velocities as well as a box. */
    private static boolean hasAngles(Line line) {
        line.separateNumbers(0);
        return line.value(3) >= LEAST_ANGLE && line.value(4) >= LEAST_ANGLE && line.value(5) >= LEAST_ANGLE;
    }

    private static void split(Line line, int numbers) {
        if (line.end(line.count() - 1) != numbers * WIDTH) {
            throw line.error("the line does not have " + numbers + " numbers in columns of " + WIDTH);
        }
        line.splitByColumns(0, WIDTH, numbers);
    }

    /** Old files give only the edges. */
    private static @Nullable Cell cell(Line line) {
        line.separateNumbers(0);
        double[] box = {0, 0, 0, 90, 90, 90};
        for (int i = 0; i < (line.count() == 3 ? 3 : box.length); i++) {
            box[i] = line.number(i, i < 3 ? "a length of the box" : "an angle of the box");
        }
        return Arrays.stream(box, 0, 3).allMatch(length -> length == 0) ? null : Cells.ofParameters(line.place(), box);
    }

    @Override
    public boolean hasNext() {
        return false;
    }
}
