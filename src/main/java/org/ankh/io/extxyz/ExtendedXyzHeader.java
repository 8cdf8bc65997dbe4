package org.ankh.io.extxyz;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.Spelling;
import org.ankh.model.Cell;

/** The second line of an extended XYZ frame: key=value pairs, of which Lattice, pbc and Properties matter. */
public final class ExtendedXyzHeader {
    private static final Set<String> KEYS = Set.of("lattice", "pbc", "properties");
    private static final String OPENERS = "\"'{[";
    private static final String CLOSERS = "\"'}]";

    private final Line line;
    private final String text;
    private final Map<String, String> values = new HashMap<>();
    private int position;

    ExtendedXyzHeader(Line source, ReadLog log) {
        text = source.rest(0);
        line = source.part("");
        Spelling spelling = new Spelling(KEYS);
        while (skipSpaces()) {
            String key = word().toLowerCase(Locale.ROOT);
            if (!skipSpaces() || text.charAt(position) != '=') {
                if (KEYS.contains(key) && (values.containsKey("properties") || text.indexOf('=', position) >= 0)) {
                    throw line.error(key + " is not followed by = and a value");
                }
                continue;
            }
            position++;
            if (values.put(key, skipSpaces() ? value() : "") != null && KEYS.contains(key)) {
                throw line.error(key + " is given twice");
            }
            String meant = key.isEmpty() ? null : spelling.meant(key);
            if (meant != null) {
                log.warn(line.place() + ": " + Line.quote(key) + " is ignored; did you mean " + meant + "?");
            }
        }
    }

    /** Whether a line has one of the keys that matter. */
    public static boolean marks(Line line) {
        String compact = line.rest(0).toLowerCase(Locale.ROOT).replace(" ", "").replace("\t", "");
        return compact.contains("lattice=") || compact.contains("properties=") || compact.contains("pbc=");
    }

    /** The line's place, for errors. */
    Line line() {
        return line;
    }

    /** The value of Properties, or nothing. */
    String properties() {
        return values.getOrDefault("properties", "");
    }

    Cell cell() {
        if (!periodic()) {
            return Cell.OPEN;
        }
        if (!values.containsKey("lattice")) {
            throw line.error("pbc is true but there is no Lattice");
        }
        Line numbers = list("lattice");
        numbers.separateNumbers(0);
        double[] components = new double[numbers.count()];
        for (int i = 0; i < components.length; i++) {
            components[i] = numbers.number(i, "a component of Lattice");
        }
        return Cells.ofVectors(line.place(), components);
    }

    private boolean periodic() {
        if (!values.containsKey("pbc")) {
            return values.containsKey("lattice");
        }
        Line flags = list("pbc");
        int trues = 0;
        int falses = 0;
        for (int i = 0; i < flags.count(); i++) {
            trues += List.of("t", "true", ".true.", "1").contains(flags.lowerCase(i)) ? 1 : 0;
            falses += List.of("f", "false", ".false.", "0").contains(flags.lowerCase(i)) ? 1 : 0;
        }
        if (trues + falses != flags.count() || (flags.count() != 1 && flags.count() != 3)) {
            throw line.error("pbc is " + Line.quote(flags.rest(0)) + ", not three of T and F");
        }
        if (trues > 0 && falses > 0) {
            throw line.error("pbc=\"" + flags.rest(0) + "\": mixed periodicity is not supported; make all three axes"
                    + " periodic, with vacuum along the open ones, or none");
        }
        return trues > 0;
    }

    /** The items of a value; in brackets, commas separate them. */
    private Line list(String key) {
        String value = values.getOrDefault(key, "");
        return line.part(value.startsWith("[") ? value.replaceAll("[\\[\\],]", " ") : value);
    }

    private boolean skipSpaces() {
        while (position < text.length() && text.charAt(position) <= ' ') {
            position++;
        }
        return position < text.length();
    }

    private String word() {
        int start = position;
        int close = text.charAt(start) == '"' ? text.indexOf('"', start + 1) : -1;
        if (close > 0 && text.startsWith("=", close + 1)) {
            position = close + 1;
            return text.substring(start + 1, close);
        }
        while (position < text.length() && text.charAt(position) > ' ' && text.charAt(position) != '=') {
            position++;
        }
        return text.substring(start, position);
    }

    /** Without its quotes or braces, but with its brackets. */
    private String value() {
        int start = position;
        int kind = OPENERS.indexOf(text.charAt(start));
        if (kind < 0) {
            while (position < text.length() && text.charAt(position) > ' ') {
                position++;
            }
            return text.substring(start, position);
        }
        int depth = 1;
        for (position++; position < text.length(); position++) {
            char c = text.charAt(position);
            if (c == '\\') {
                position++;
            } else if (c == CLOSERS.charAt(kind) && --depth == 0) {
                position++;
                return c == ']' ? text.substring(start, position) : text.substring(start + 1, position - 1);
            } else if (c == OPENERS.charAt(kind)) {
                depth++;
            }
        }
        throw line.error("the value that starts " + Line.quote(text.substring(start)) + " is not closed");
    }
}
