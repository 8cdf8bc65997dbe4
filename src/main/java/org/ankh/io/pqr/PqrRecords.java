package org.ankh.io.pqr;

import java.util.List;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** The records of a PQR or PDB file, in order. A line that may hold an atom is never passed over. */
public final class PqrRecords {
    /** x, y, z, charge and radius. */
    static final int NUMBERS = 5;

    /** Record name, serial, atom, residue and residue number, of which neighbours may have run together. */
    private static final int LEADING_FIELDS = 3;

    /** Where a PDB record has x, counted from 0, and the width of each coordinate. */
    private static final int X_COLUMN = 30;

    private static final int WIDTH = 8;

    /** Records that may hold several decimals. */
    private static final List<String> PROSE = List.of(
            "remark", "title", "header", "compnd", "source", "jrnl", "scale", "origx", "mtrix", "tvect", "sigatm",
            "user", "keywds", "author");

    private final TextFile file;
    private final ReadLog log;
    private Line line;

    /** What follows END or TER on its line, where a file without a last line end was joined to another. */
    private @Nullable Line rest;

    private Kind kind = Kind.OVER;
    private boolean held;
    private @Nullable InputException failure;

    enum Kind {
        ATOM,
        CELL,
        MODEL,
        END,
        /** The file has no further record. */
        OVER
    }

    PqrRecords(TextFile file, ReadLog log) {
        this.file = file;
        this.log = log;
        line = file.line();
    }

    public static boolean isAtom(Line line) {
        return line.startsWith(0, "atom") || line.startsWith(0, "hetatm");
    }

    Line line() {
        return line;
    }

    /** Makes {@link #next} give the present record again. */
    void hold() {
        held = true;
    }

    /** Whether anything but END follows. A failure waits for {@link #next}. */
    boolean peek() {
        try {
            Kind found = next();
            while (found == Kind.END) {
                found = next();
            }
            held = true;
        } catch (InputException problem) {
            failure = problem;
        }
        return failure != null || kind != Kind.OVER;
    }

    Kind next() {
        if (failure != null) {
            throw failure;
        }
        if (!held) {
            Kind found = null;
            while (found == null) {
                found = move() ? classify() : Kind.OVER;
            }
            kind = found;
        }
        held = false;
        return kind;
    }

    private boolean move() {
        Line joined = rest;
        rest = null;
        line = joined != null ? joined : file.line();
        return joined != null || file.advanceAny();
    }

    /** Null for a line that does not matter. */
    private @Nullable Kind classify() {
        if (isAtom(line)) {
            return Kind.ATOM;
        }
        if (line.startsWith(0, "cryst")) {
            return Kind.CELL;
        }
        if (line.startsWith(0, "model")) {
            return Kind.MODEL;
        }
        String name = line.lowerCase(0);
        if (name.startsWith("#")) {
            noteComment();
            return null;
        }
        int length = name.startsWith("endmdl") ? "endmdl".length() : "end".length();
        if (name.startsWith("end") || name.startsWith("ter")) {
            rest = line.part(line.rest(0).substring(length));
            return name.startsWith("end") ? Kind.END : null;
        }
        if (line.count() == 1 && ("atom".startsWith(name) || "hetatm".startsWith(name))) {
            throw line.error("the record " + line.quoted(0) + " is truncated");
        }
        if (PROSE.stream().noneMatch(name::startsWith) && hasPosition()) {
            throw line.error("the line has the numbers of an atom, but starts with " + line.quoted(0)
                    + " instead of ATOM or HETATM");
        }
        return null;
    }

    private void noteComment() {
        if (isAtom(line.part(line.rest(0).replace("#", ""))) && hasPosition()) {
            log.note(line.place() + ": an atom's line is commented out, and is left out");
        }
    }

    /** Whether three decimals follow each other, or five numbers do after a name. */
    private boolean hasPosition() {
        line.separateNumbers(0);
        int decimals = 0;
        int numbers = 0;
        boolean listsIntegers = line.startsWith(0, "conect")
                || line.startsWith(0, "anisou")
                || line.startsWith(0, "siguij")
                || line.startsWith(0, "master");
        for (int field = 0; field < line.count(); field++) {
            numbers = line.isNumber(field) ? numbers + 1 : 0;
            decimals = numbers > 0 && !line.isInteger(field) ? decimals + 1 : 0;
            if (decimals == 3 || (numbers == NUMBERS && !listsIntegers)) {
                return true;
            }
        }
        return false;
    }

    /** The field of x, after which a PQR atom has its other four numbers; -1 if the record does not end so. */
    int firstNumber() {
        line.separateNumbers(1);
        int end = line.count();
        // An element symbol may follow the radius.
        end -= line.looksNumeric(end - 1) || line.width(end - 1) > 4 ? 0 : 1;
        int x = end - NUMBERS;
        // A number too few would put the residue number in the place of x.
        boolean fits = x >= LEADING_FIELDS && line.looksNumeric(x) && (!line.isInteger(x) || line.isInteger(x - 1));
        // A number too many, or a second atom on the line, would leave a decimal before it.
        for (int field = 1; fits && field < x; field++) {
            fits = line.indexOf(field, '.') < 0 || (field < x - 1 && !line.looksNumeric(field));
        }
        return fits ? x : -1;
    }

    /** Whether an atom's coordinates stand in the columns of a PDB file. */
    boolean inPdbColumns() {
        int point = X_COLUMN + WIDTH / 2;
        return line.at(point) == '.'
                && line.at(point + WIDTH) == '.'
                && line.at(point + 2 * WIDTH) == '.'
                && Character.isDigit(line.at(X_COLUMN + 3 * WIDTH - 1));
    }

    /** An atom's coordinates as the first three fields of a line, from PDB's columns or else as in PQR. */
    Line position() {
        int x = firstNumber();
        if (x >= 0) {
            return line.part(line.rest(x));
        }
        if (!inPdbColumns() || line.rest(1).contains("ATOM ") || line.rest(1).contains("HETATM")) {
            throw line.error("the record has no x, y and z in columns 31 to 54, and does not end with five numbers");
        }
        StringBuilder spaced = new StringBuilder();
        for (int column = 0; column < 3 * WIDTH; column++) {
            spaced.append(column % WIDTH == 0 ? " " : "").append(line.at(X_COLUMN + column));
        }
        Line numbers = line.part(spaced.toString());
        if (numbers.count() != 3) {
            throw line.error("columns 31 to 54 do not hold three numbers");
        }
        return numbers;
    }

    /** Whether an atom has no charge and radius after its position, but an occupancy and a B-factor, or nothing. */
    boolean looksLikePdb(int x) {
        if (x >= 0) {
            double occupancy = line.value(x + 3);
            return line.decimals(x + 3) == 2 && line.decimals(x + 4) == 2 && occupancy >= 0 && occupancy <= 1;
        }
        Line after = line.columns(X_COLUMN + 3 * WIDTH, Integer.MAX_VALUE);
        after.separateNumbers(0);
        return inPdbColumns() && (!after.looksNumeric(0) || after.decimals(0) == 2);
    }

    /** That of a CRYST1 record, or null for the placeholder of a structure without one. */
    @Nullable
    Cell cell() {
        if (!line.lowerCase(0).equals("cryst1") && line.width(0) > "cryst1".length()) {
            line.cut(0, "cryst1".length());
        }
        line.separateNumbers(1);
        double[] box = new double[6];
        for (int i = 0; i < box.length; i++) {
            box[i] = line.number(1 + i, i < 3 ? "a length of CRYST1" : "an angle of CRYST1");
        }
        if (box[0] == box[1] && box[1] == box[2] && (box[0] == 1 || box[0] == 0)) {
            log.note(line.place() + ": this CRYST1 is the placeholder for no cell");
            return null;
        }
        String group = line.rest(7).replace(" ", "").replace("\t", "");
        if (!List.of("", "1", "P1", "P11", "p1", "p11").contains(group)) {
            log.warn(line.place() + ": the space group is not applied; the file must hold every atom of the cell");
        }
        return Cells.ofParameters(line.place(), box);
    }
}
