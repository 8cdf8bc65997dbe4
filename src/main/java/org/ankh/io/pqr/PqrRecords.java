package org.ankh.io.pqr;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the records of a PQR or PDB file for {@link PqrReader} and {@link PqrFirstPass}, and finds the numbers
 * in them. A line that may hold an atom is never skipped in silence.
 */
public final class PqrRecords {
    /** How many numbers end a PQR atom: x, y, z, charge and radius. */
    static final int NUMBERS = 5;

    /**
     * The fewest fields before x. There are five (record, serial, atom, residue, number), but some may run together.
     */
    private static final int LEADING_FIELDS = 3;

    /** Where a PDB record has x, counted from 0, and the width of each coordinate. */
    private static final int X_COLUMN = 30;

    private static final int WIDTH = 8;
    private static final int Z_END = X_COLUMN + 3 * WIDTH;

    /** The other records of PDB that may hold several numbers in a row. None of them is an atom. */
    private static final List<String> OTHER_RECORDS = List.of("""
            remark title header compnd source jrnl scale origx mtrix tvect sigatm user keywds author conect anisou \
            siguij master ssbond link cispep helix sheet turn site hydbnd sltbrg seqres seqadv dbref modres revdat \
            sprsde obslte caveat expdta ftnote formul hetnam hetsyn\
            """.split(" "));

    /** Three coordinates with three decimals each, which may have run together, and no further digit. */
    private static final Pattern SHIFTED =
            Pattern.compile("[^.]*\\s(-?\\d+\\.\\d{3})\\s*(-?\\d+\\.\\d{3})\\s*(-?\\d+\\.\\d{3})(?:\\s.*)?");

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

    /**
     * Whether any record but END follows. If looking fails, the answer is yes, and {@link #next} reports the failure.
     */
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

    /** The kind of the present line, or null if it does not matter. */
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
        if (!name.equals("het") && OTHER_RECORDS.stream().noneMatch(name::startsWith) && hasPosition()) {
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

    /** Whether the line looks like an atom's: it has three decimal numbers in a row, or five numbers of any kind. */
    private boolean hasPosition() {
        line.separateNumbers(0);
        int decimals = 0;
        int numbers = 0;
        for (int field = 0; field < line.count(); field++) {
            numbers = line.isNumber(field) ? numbers + 1 : 0;
            decimals = numbers > 0 && !line.isInteger(field) ? decimals + 1 : 0;
            if (decimals == 3 || numbers == NUMBERS) {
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
        // A PDB atom with a digit as its chain, and without a B-factor, also ends with five numbers.
        return fits && !(line.end(x) <= X_COLUMN && inPdbColumns()) ? x : -1;
    }

    /** Whether columns 31 to 54 hold three decimals of 8 columns each, of which none goes on outside them. */
    private boolean inPdbColumns() {
        for (int from = X_COLUMN; from < Z_END; from += WIDTH) {
            int point = line.find('.', from);
            if (point < 0 || point >= from + WIDTH || !line.isNumberIn(from, from + WIDTH)) {
                return false;
            }
        }
        // Only an occupancy of 100 or more touches z. Any other digit there is z's own, pushed out by a wide number.
        return line.at(X_COLUMN - 1) == ' ' && (!Character.isDigit(line.at(Z_END)) || line.at(Z_END + 3) == '.');
    }

    /**
     * An atom's coordinates as the first three fields of a line. They come from PDB's columns; or from further right,
     * where a number that is too wide has pushed them; or else from the end of the record, as in PQR.
     */
    Line position() {
        if (line.find('A', Z_END) >= 0
                && line.columns(Z_END, Integer.MAX_VALUE).rest(0).matches(".*(ATOM +\\d|HETATM).*")) {
            throw line.error("the line holds a second atom");
        }
        if (inPdbColumns()) {
            line.splitByColumns(X_COLUMN, WIDTH, 3);
            return line;
        }
        int x = firstNumber();
        Matcher shifted = SHIFTED.matcher(line.rest(0));
        if ((x < 0 || line.isInteger(x)) && shifted.matches()) {
            return line.part(shifted.group(1) + " " + shifted.group(2) + " " + shifted.group(3));
        }
        if (x < 0) {
            throw line.error("the record has no x, y and z in columns 31 to 54, and does not end with five numbers");
        }
        Line numbers = line.part(line.rest(x));
        numbers.separateNumbers(0);
        return numbers;
    }

    /** Whether an atom has no charge and radius after its position, but an occupancy and a B-factor, or nothing. */
    boolean looksLikePdb(int x) {
        if (x >= 0) {
            double occupancy = line.value(x + 3);
            return line.decimals(x + 3) == 2 && line.decimals(x + 4) == 2 && occupancy >= 0 && occupancy <= 1;
        }
        Line after = line.columns(Z_END, Integer.MAX_VALUE);
        after.separateNumbers(0);
        return inPdbColumns() && (!after.looksNumeric(0) || after.decimals(0) == 2);
    }

    /** The cell of the present CRYST1 record, or null for the placeholder of a structure without a cell. */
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
