package org.ankh.io.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ankh.model.InputException;

/** One line of a file, split into fields at white space. Fields count from 0. Its errors name the file and the line. */
public final class Line {
    private static final int MAX_LENGTH = 1 << 20;
    private static final int MAX_QUOTED = 40;

    /** No length, charge or parameter comes near this, and sums of products of such values stay finite. */
    private static final double MAX_MAGNITUDE = 1e9;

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

    /** How messages name a place. */
    public static String place(Path path, long lineNumber) {
        return lineNumber == 0 ? path.toString() : path + ", line " + lineNumber;
    }

    void begin() {
        lineNumber++;
        length = 0;
    }

    void append(char[] source, int from, int to) {
        if (length + to - from > text.length) {
            if (length + to - from > MAX_LENGTH) {
                throw error("the line has more than " + MAX_LENGTH + " characters");
            }
            text = Arrays.copyOf(text, 2 * (length + to - from));
        }
        System.arraycopy(source, from, text, length, to - from);
        length += to - from;
    }

    /** Splits the line; {@code bytewise} says that its characters are still undecoded bytes. */
    void finish(boolean bytewise) {
        if (!split()) {
            String decoded = bytewise ? Encodings.decode(new String(text, 0, length)) : new String(text, 0, length);
            length = decoded.length();
            for (int i = 0; i < length; i++) {
                text[i] = Encodings.plain(decoded.charAt(i));
            }
            split();
        }
    }

    /** Parts the numbers that ran together in fixed-width columns, from a field on. */
    public void separateNumbers(int first) {
        for (int field = first; field < count; field++) {
            int end = Numerals.endOfFirst(text, starts[field], ends[field]);
            if (end < ends[field]) {
                cut(field, end - starts[field]);
            }
        }
    }

    /** Makes two fields of one, the first of the given width. */
    public void cut(int field, int width) {
        reserve();
        System.arraycopy(starts, field, starts, field + 1, count - field);
        System.arraycopy(ends, field, ends, field + 1, count - field);
        ends[field] = starts[field] + width;
        starts[field + 1] = ends[field];
        count++;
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

    /** A field, or nothing if the line is shorter. */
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

    /** Whether a field was meant as a number: it starts as one, or is what programs print for a failed one. */
    public boolean looksNumeric(int field) {
        if (field >= count) {
            return false;
        }
        char first = text[starts[field] + (Numerals.isSign(initial(field)) && width(field) > 1 ? 1 : 0)];
        return Numerals.isDigit(first)
                || first == '.'
                || ("nNiI*".indexOf(first) >= 0
                        && NOT_FINITE.matcher(text(field)).matches());
    }

    public boolean isInteger(int field) {
        return field < count && Numerals.integer(text, starts[field], ends[field]) != Numerals.NOT_AN_INTEGER;
    }

    public boolean isNumber(int field) {
        return field < count && !Double.isNaN(Numerals.decimal(text, starts[field], ends[field]));
    }

    public int integer(int field, String what) {
        int value = field < count ? Numerals.integer(text, starts[field], ends[field]) : Numerals.NOT_AN_INTEGER;
        if (value == Numerals.NOT_AN_INTEGER) {
            throw misread(field, what, "not a whole number below 2147483648");
        }
        return value;
    }

    public double number(int field, String what) {
        double value = field < count ? Numerals.decimal(text, starts[field], ends[field]) : Double.NaN;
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

    /** A line of other text that reports this line's place. */
    public Line part(String content) {
        Line part = new Line(path);
        part.lineNumber = lineNumber;
        part.append(content.toCharArray(), 0, content.length());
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

    /** Returns whether the line is plain ASCII. A comma after a field separates too, as in Fortran. */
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
