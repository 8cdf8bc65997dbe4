package org.ankh.io.frame;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.io.share.AtomRange;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;

/**
 * The positions of one frame's atoms, as far as this rank keeps them, with the line that each came from. Readers fill
 * it, and later checks use it to name an atom's file and line in a message.
 */
public final class FramePositions implements AtomReporter {
    private static final String[] COORDINATES = {"the x coordinate", "the y coordinate", "the z coordinate"};

    private final Path path;
    private final String place;
    private final AtomRange range;
    private final ReadLog log;
    private final Table positions;

    /** The line of each atom. To save memory, it stays empty as long as the atoms are on consecutive lines. */
    private long[] lines = new long[0];

    private long firstLine;
    private int count;

    /** The line of the frame's first atom if the atoms of all ranks are on consecutive lines, and otherwise 0. */
    private long origin;

    /** {@code place} names the start of the frame. */
    public FramePositions(Path path, String place, AtomRange range, ReadLog log) {
        this.path = path;
        this.place = place;
        this.range = range;
        this.log = log;
        positions = new Table(3, range.capacity());
    }

    public AtomRange range() {
        return range;
    }

    /** The file, and the frame's first line or its number. */
    public String place() {
        return place;
    }

    /** Adds the atom whose x is in a field. */
    public void add(Line line, int field) {
        add(line, field, 1);
    }

    /** Adds the atom whose x is in a field, from a file whose unit of length is so many Å. */
    public void add(Line line, int field, double unit) {
        add(
                unit * line.number(field, COORDINATES[0]),
                unit * line.number(field + 1, COORDINATES[1]),
                unit * line.number(field + 2, COORDINATES[2]),
                line.lineNumber());
    }

    /** Adds an atom at a position in Å. The atoms of a binary file have the line number 0. */
    public void add(double x, double y, double z, long lineNumber) {
        if (count == positions.rows()) {
            positions.resize(3, Math.max(count + 1, Math.min(range.count(), AtomRows.grown(count))));
        }
        positions.column(0)[count] = x;
        positions.column(1)[count] = y;
        positions.column(2)[count] = z;
        firstLine = count == 0 ? lineNumber : firstLine;
        if (lines.length > 0 || (lineNumber != 0 && lineNumber != firstLine + count)) {
            keepLine(lineNumber);
        }
        count++;
        if (!(Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z))) <= Line.MAX_MAGNITUDE)) {
            throw error(range.first() + count - 1, "has a coordinate that is not finite, or is beyond 1e9");
        }
    }

    private void keepLine(long lineNumber) {
        if (lines.length == 0) {
            lines = new long[count];
            Arrays.setAll(lines, row -> firstLine + row);
        }
        lines = count == lines.length ? Arrays.copyOf(lines, AtomRows.grown(count)) : lines;
        lines[count] = lineNumber;
    }

    public int count() {
        return count;
    }

    /** x, y and z in Å, with a row for each atom of the range. */
    public Table positions() {
        positions.resize(3, count);
        return positions;
    }

    /** x, y, z of any atoms of a divided frame, from the ranks that keep them. Collective. */
    public double[] fetch(Ranks ranks, long[] atoms) {
        LongStream foreign = Arrays.stream(atoms).filter(atom -> !range.holds((int) atom));
        LongFunction<Message> replies = SparseExchange.lookUp(
                ranks, foreign, range::storingRank, (reply, atom) -> reply.putRow(positions, range.row(atom)));
        double[] found = new double[Math.multiplyExact(3, atoms.length)];
        for (int row = 0; row < atoms.length; row++) {
            if (range.holds((int) atoms[row])) {
                for (int axis = 0; axis < 3; axis++) {
                    found[3 * row + axis] = positions.column(axis)[range.row(atoms[row])];
                }
            } else {
                replies.apply(atoms[row]).next(found, 3 * row, 3);
            }
        }
        return found;
    }

    /** Works out the lines of the other ranks' atoms, which is possible if all are consecutive. Collective. */
    public void compareLines(Ranks ranks) {
        double start = lines.length > 0 ? 0 : (double) Math.max(0, firstLine - range.first());
        double[] extremes = count == 0 ? new double[] {0, -Double.MAX_VALUE} : new double[] {start, -start};
        ranks.max(extremes);
        origin = extremes[0] == -extremes[1] ? (long) extremes[0] : 0;
    }

    /** An atom's number and line, for the second atom of a message. */
    public String describe(int atom) {
        return name(atom) + (line(atom) == 0 ? "" : " on line " + line(atom));
    }

    @Override
    public InputException error(long atom, String cause) {
        return new InputException(sentence(atom, cause));
    }

    @Override
    public void warn(long atom, String cause) {
        log.warn(sentence(atom, cause));
    }

    /** Tells the user something about this frame. */
    public void note(String text) {
        log.note(place + ": " + text);
    }

    /** An atom's line, or 0 if it is not known. */
    private long line(long atom) {
        int row = range.row(atom);
        if (row < 0 || row >= count) {
            return origin == 0 ? 0 : origin + atom;
        }
        return lines.length > 0 ? lines[row] : firstLine == 0 ? 0 : firstLine + row;
    }

    private String sentence(long atom, String cause) {
        return (line(atom) == 0 ? place : Line.place(path, line(atom))) + ": " + name(atom) + " " + cause;
    }
}
