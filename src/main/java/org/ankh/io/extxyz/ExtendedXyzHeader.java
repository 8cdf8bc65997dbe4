package org.ankh.io.extxyz;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.SpellChecker;
import org.jspecify.annotations.Nullable;

/** Parses the second line of an extended XYZ frame: key=value pairs, of which Lattice, pbc and Properties matter. */
public final class ExtendedXyzHeader {
    private static final Set<String> KEYS = Set.of("lattice", "pbc", "properties");
    private static final SpellChecker SPELLING = new SpellChecker(KEYS);
    private static final String OPENERS = "\"'{[";
    private static final String CLOSERS = "\"'}]";

    private final Line line;
    private final String text;
    private final Map<String, String> values = new HashMap<>();
    private int position;

    ExtendedXyzHeader(Line source, ReadLog log) {
        text = source.rest(0);
        line = source.part("");

        while (skipSpaces()) {
            String key = word().toLowerCase(Locale.ROOT);
            if (!skipSpaces() || text.charAt(position) != '=') {
                if (KEYS.contains(key) && (values.containsKey("properties") || text.indexOf('=', position) >= 0)) {
                    throw line.error(key + " is not followed by = and a value");
                }
                continue;
            }
            position++;
            if (values.put(key, emptyValue() ? "" : value()) != null && KEYS.contains(key)) {
                throw line.error(key + " is given twice");
            }
            String meant = key.isEmpty() ? null : SPELLING.meant(key);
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

    /** An empty line whose errors name the header's place. */
    Line line() {
        return line;
    }

    /** The value of Properties, or the empty string. */
    String properties() {
        return values.getOrDefault("properties", "");
    }

    /** The items of a value, or null without the key. In quotes, commas separate them only if spaces do not. */
    @Nullable
    Line list(String key) {
        String value = values.get(key);
        if (value == null) {
            return null;
        }
        boolean commas = value.indexOf('[') >= 0 || value.strip().indexOf(' ') < 0;
        return line.part(commas ? value.replace('[', ' ').replace(']', ' ').replace(',', ' ') : value);
    }

    /** Whether the value after an = is missing: the line ends, or the next word is itself a key with an =. */
    private boolean emptyValue() {
        int before = position;
        if (!skipSpaces()) {
            return true;
        }
        int start = position;
        boolean quoted = OPENERS.indexOf(text.charAt(start)) >= 0;
        String next = word().toLowerCase(Locale.ROOT);
        boolean adjacent = text.startsWith("=", position) && (!quoted || text.charAt(position - 1) == '"');
        boolean key =
                start > before && (adjacent || (KEYS.contains(next) && skipSpaces() && text.charAt(position) == '='));
        position = start;
        return key;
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

    /** Reads a value. Quotes and braces around it are dropped, and brackets are kept. */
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
