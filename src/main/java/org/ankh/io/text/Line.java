package org.ankh.io.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ankh.model.InputException;

/**
 * One line of a text file, split into fields at white space. Every text reader parses its numbers here, so that errors
 * name the file and the line. Fields and columns count from 0.
 */
public final class Line {
    private static final int MAX_LENGTH = 1 << 20;
    private static final int MAX_QUOTED = 40;

    /** The largest number that is read. No length or charge comes near it, and sums of products stay finite. */
    public static final double MAX_MAGNITUDE = 1e9;

    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf|infinity)|\\*{4,}");

    private final Path path;
    private char[] text = new char[256];
    private int[] starts = new int[32];
    private int[] ends = new int[32];
    private int length;
    private int count;
    private long lineNumber;

    Line(Path path) {
        this.path = path;
    }

    /** A file and a line as messages name them. Line 0 stands for the whole file. */
    public static String place(Path path, long lineNumber) {
        return lineNumber == 0 ? path.toString() : path + ", line " + lineNumber;
    }

    void begin(long number) {
        lineNumber = number;
        length = 0;
        count = 0;
    }

    /** Appends bytes up to a line end, and returns the index of the first byte that was not taken. */
    int append(byte[] source, int from, int to) {
        int at = from;
        while (true) {
            char[] target = text;
            int shift = length - at;
            int end = Math.min(to, target.length - shift);
            for (; at < end && source[at] != '\n' && source[at] != '\r'; at++) {
                target[at + shift] = (char) (source[at] & 0xFF);
            }
            length = at + shift;
            if (length > MAX_LENGTH) {
                throw error("the line has more than " + MAX_LENGTH + " characters");
            }
            if (at < end || at == to) {
                return at;
            }
            text = Arrays.copyOf(text, 2 * length);
        }
    }

    /** Decodes and splits the line. */
    void finish() {
        if (!split()) {
            String decoded = Encodings.decode(new String(text, 0, length));
            length = decoded.length();
            for (int i = 0; i < length; i++) {
                text[i] = Encodings.plain(decoded.charAt(i));
            }
            split();
        }
    }

    /** Splits the numbers that ran together in fixed-width columns, from a field on. */
    public void separateNumbers(int first) {
        for (int field = first; field < count; field++) {
            int end = NumberParser.endOfFirst(text, starts[field], ends[field]);
            if (end < ends[field]) {
                cut(field, end - starts[field]);
            }
        }
    }

    /** Splits a field in two, of which the first has the given width. */
    public void cut(int field, int width) {
        reserve();
        System.arraycopy(starts, field, starts, field + 1, count - field);
        System.arraycopy(ends, field, ends, field + 1, count - field);
        ends[field] = starts[field] + width;
        starts[field + 1] = ends[field];
        count++;
    }

    /** Joins the fields between two double quotes into one. */
    public void joinQuoted() {
        int kept = 0;
        int field = 0;
        while (field < count) {
            int last = field;
            while (initial(field) == '"'
                    && last + 1 < count
                    && (text[ends[last] - 1] != '"' || ends[last] - starts[field] == 1)) {
                last++;
            }
            starts[kept] = starts[field];
            ends[kept++] = ends[last];
            field = last + 1;
        }
        count = kept;
    }

    /** Splits the line anew into a few fields of one width, from a column on. A blank field is kept. */
    public void splitByColumns(int first, int width, int fields) {
        count = 0;
        for (int from = first; count < fields && from < length; from += width) {
            int start = from;
            int end = Math.min(length, from + width);
            while (start < end - 1 && text[start] <= ' ') {
                start++;
            }
            starts[count] = start;
            ends[count++] = end;
        }
    }

    /** The first column that holds a character, searching from a given one, or -1. */
    public int find(char wanted, int from) {
        for (int column = from; column < length; column++) {
            if (text[column] == wanted) {
                return column;
            }
        }
        return -1;
    }

    /** What lies between two columns, counted from 0, as a line of its own. */
    public Line columns(int from, int to) {
        return part(from < length ? new String(text, from, Math.min(to, length) - from) : "");
    }

    /** The character in a column, or a space beyond the end. */
    public char at(int column) {
        return column < length ? text[column] : ' ';
    }

    /** The digits after a field's decimal point, or -1 without one. */
    public int decimals(int field) {
        int point = indexOf(field, '.');
        return point < 0 ? -1 : width(field) - point - 1;
    }

    /** Folds a field's text into a running hash. */
    public long hash(int field, long seed) {
        long hash = seed;
        for (int i = starts[field]; i < ends[field]; i++) {
            hash = (hash + text[i]) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }

    /** Drops the fields that start beyond a column. */
    public void keepColumns(int columns) {
        while (count > 0 && starts[count - 1] >= columns) {
            count--;
        }
    }

    public long lineNumber() {
        return lineNumber;
    }

    public int count() {
        return count;
    }

    public int width(int field) {
        return ends[field] - starts[field];
    }

    /** The column at which a field ends. */
    public int end(int field) {
        return ends[field];
    }

    char initial(int field) {
        return text[starts[field]];
    }

    /** The position of a character within a field, or -1. */
    public int indexOf(int field, char wanted) {
        for (int i = starts[field]; i < ends[field]; i++) {
            if (text[i] == wanted) {
                return i - starts[field];
            }
        }
        return -1;
    }

    /** Whether a field starts with a lower-case word, in any letter case. */
    public boolean startsWith(int field, String word) {
        boolean same = field < count && width(field) >= word.length();
        for (int i = 0; same && i < word.length(); i++) {
            same = Character.toLowerCase(text[starts[field] + i]) == word.charAt(i);
        }
        return same;
    }

    /** A field, or the empty string if the line has too few. */
    public String text(int field) {
        return field < count ? new String(text, starts[field], width(field)) : "";
    }

    public String lowerCase(int field) {
        return text(field).toLowerCase(Locale.ROOT);
    }

    /** The line from a field on. */
    public String rest(int field) {
        return field < count ? new String(text, starts[field], length - starts[field]).trim() : "";
    }

    /** Whether a field was meant as a number: it starts like one, or is NaN, Inf or Fortran's overflow stars. */
    public boolean looksNumeric(int field) {
        if (field >= count) {
            return false;
        }
        char first = text[starts[field] + (NumberParser.isSign(initial(field)) && width(field) > 1 ? 1 : 0)];
        return NumberParser.isDigit(first)
                || first == '.'
                || ("nNiI*".indexOf(first) >= 0
                        && NOT_FINITE.matcher(text(field)).matches());
    }

    public boolean isInteger(int field) {
        return field < count && NumberParser.integer(text, starts[field], ends[field]) != NumberParser.NOT_AN_INTEGER;
    }

    public boolean isNumber(int field) {
        return !Double.isNaN(value(field));
    }

    /** Whether some columns hold one number that ends in the last of them. */
    public boolean isNumberIn(int from, int to) {
        int start = from;
        while (start < to && at(start) == ' ') {
            start++;
        }
        return start < to && to <= length && !Double.isNaN(NumberParser.decimal(text, start, to));
    }

    /** A field as a number, or NaN. */
    public double value(int field) {
        return field < count ? NumberParser.decimal(text, starts[field], ends[field]) : Double.NaN;
    }

    public int integer(int field, String what) {
        int value =
                field < count ? NumberParser.integer(text, starts[field], ends[field]) : NumberParser.NOT_AN_INTEGER;
        if (value == NumberParser.NOT_AN_INTEGER) {
            throw misread(field, what, "not a whole number below 2147483648");
        }
        return value;
    }

    public double number(int field, String what) {
        double value = value(field);
        if (Double.isNaN(value)) {
            throw misread(field, what, "not a finite number");
        }
        if (Math.abs(value) > MAX_MAGNITUDE) {
            throw misread(field, what, "beyond the limit of 1e9");
        }
        return value;
    }

    /** A field as a message shows it: in quotes, short, and safe for a terminal. */
    public String quoted(int field) {
        return quote(text(field));
    }

    public static String quote(String value) {
        String shown = value.length() > MAX_QUOTED ? value.substring(0, MAX_QUOTED) + "..." : value;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    public String place() {
        return place(path, lineNumber);
    }

    public InputException error(String cause) {
        return new InputException(place() + ": " + cause);
    }

    /** A new line with other content, whose errors name this line's place. */
    public Line part(String content) {
        Line part = new Line(path);
        part.lineNumber = lineNumber;
        part.text = content.toCharArray();
        part.length = content.length();
        part.split();
        return part;
    }

    private InputException misread(int field, String what, String fault) {
        if (field >= count) {
            return error("the line ends before " + what);
        }
        String comma = "; write decimals with a point, and put spaces between numbers";
        return error(what + " is " + quoted(field) + ", " + fault + (indexOf(field, ',') < 0 ? "" : comma));
    }

    /** Finds the fields, and returns whether the line is plain ASCII. As in Fortran, a comma may end a field. */
    private boolean split() {
        int seen = 0;
        count = 0;
        for (int i = 0; i < length; i++) {
            int start = i;
            for (; i < length && text[i] > ' '; i++) {
                seen |= text[i];
            }
            int end = i > start && text[i - 1] == ',' ? i - 1 : i;
            if (end > start) {
                reserve();
                starts[count] = start;
                ends[count++] = end;
            }
            if (i < length && text[i] == 0) {
                throw error("this is binary data, not text");
            }
        }
        return seen < 0x80;
    }

    private void reserve() {
        if (count == starts.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
        }
    }
}
