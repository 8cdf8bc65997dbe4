package org.ankh.io.frame;

import java.nio.file.Path;
import java.util.Arrays;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/** The positions of one frame and the lines that they came from. Storage grows with the atoms actually read. */
public final class AtomLines implements AtomReporter {
    private static final String[] COORDINATES = {"the x coordinate", "the y coordinate", "the z coordinate"};

    private final Path path;
    private final ReadLog log;
    private final Table positions = new Table(3, 0);
    private long[] lines = new long[0];
    private int count;

    public AtomLines(Path path, ReadLog log) {
        this.path = path;
        this.log = log;
    }

    /** The size to which a full array grows. */
    public static int grown(int size) {
        return size + size / 2 + 64;
    }

    /** Makes sure that a table has a row, at constant amortised cost. */
    static void reserve(Table table, int row) {
        if (row >= table.rows()) {
            table.resize(table.columns(), grown(row));
        }
    }

    /** Adds the atom whose x is in a field, and returns its index. */
    public int add(Line line, int field) {
        if (count == lines.length) {
            lines = Arrays.copyOf(lines, grown(count));
        }
        reserve(positions, count);
        for (int axis = 0; axis < 3; axis++) {
            positions.column(axis)[count] = line.number(field + axis, COORDINATES[axis]);
        }
        lines[count] = line.lineNumber();
        return count++;
    }

    public int count() {
        return count;
    }

    public Table positions() {
        positions.resize(3, count);
        return positions;
    }

    /** Names an atom other than the one that a message starts with. */
    public String describe(int atom) {
        return "atom " + (atom + 1) + " on line " + lines[atom];
    }

    @Override
    public InputException error(int atom, String cause) {
        return new InputException(sentence(atom, cause));
    }

    @Override
    public void warn(int atom, String cause) {
        log.warn(sentence(atom, cause));
    }

    private String sentence(int atom, String cause) {
        return Line.place(path, lines[atom]) + ": atom " + (atom + 1) + " " + cause;
    }
}
