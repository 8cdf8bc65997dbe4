package org.ankh.io.selection;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ankh.io.text.Line;
import org.ankh.io.text.TextFile;
import org.ankh.model.InputException;

/**
 * Reads the file of {@code --groups}, whose lines name groups of atoms, as in {@code ligand 1-42 57}. A name may have
 * several lines. Atoms that no line lists form the group {@code rest}.
 */
public final class AtomGroups {
    private static final String REST = "rest";
    private static final Pattern RANGE = Pattern.compile("(\\d{1,18})(?:[-–](\\d{1,18}))?");
    private static final Pattern SEPARATOR = Pattern.compile("[\\s,;]+");

    private final Map<String, Integer> numbers = new LinkedHashMap<>();

    /** The ranges of all groups, by their first atoms. */
    private final NavigableMap<Long, Range> ranges = new TreeMap<>();

    private long listed;

    /** A range of atoms, counted from 1, with its group and the line that lists it. */
    private record Range(long last, String name, String place) {}

    private AtomGroups() {}

    /** Throws {@link InputException} for a bad file. */
    public static AtomGroups read(Path path) {
        AtomGroups groups = new AtomGroups();
        try (TextFile file = TextFile.open(path)) {
            while (file.advance()) {
                groups.add(file.line());
            }
        }
        if (groups.numbers.isEmpty()) {
            throw new InputException(
                    path + ": there is no group; each line is a name and its atoms, as in ligand 1-42");
        }
        return groups;
    }

    private void add(Line line) {
        String text = line.rest(0).replaceFirst("#.*", "").replace("\"", "");
        List<String> words =
                SEPARATOR.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
        if (words.isEmpty()) {
            return;
        }
        String name = words.get(0);
        if (RANGE.matcher(name).matches()) {
            throw line.error("a group's name must come first, and " + Line.quote(name) + " looks like its atoms");
        }
        if (words.size() == 1) {
            throw line.error("the group " + Line.quote(name) + " lists no atom");
        }
        numbers.putIfAbsent(name, numbers.size());
        for (String word : words.subList(1, words.size())) {
            Matcher range = RANGE.matcher(word);
            if (!range.matches()) {
                throw line.error(Line.quote(word) + " is neither an atom's number nor a range such as 1-42");
            }
            long first = Long.parseLong(range.group(1));
            add(line, name, first, range.group(2) == null ? first : Long.parseLong(range.group(2)));
        }
    }

    private void add(Line line, String name, long first, long last) {
        if (first < 1 || last < first) {
            throw line.error(first < 1 ? "atoms are counted from 1" : "the range " + first + "-" + last + " is empty");
        }
        Map.Entry<Long, Range> before = ranges.floorEntry(last);
        if (before != null && before.getValue().last() >= first) {
            throw line.error("atom " + Math.max(first, before.getKey()) + " is in the group "
                    + Line.quote(before.getValue().name()) + " already");
        }
        ranges.put(first, new Range(last, name, line.place()));
        listed += last - first + 1;
    }

    /** The groups of a system, in the order of the file. Throws {@link InputException} if it lacks a listed atom. */
    public List<String> names(long atoms) {
        Range highest = ranges.lastEntry().getValue();
        if (highest.last() > atoms) {
            throw new InputException(
                    highest.place() + ": there is no atom " + highest.last() + " in a system of " + atoms);
        }
        List<String> names = new ArrayList<>(numbers.keySet());
        if (listed < atoms && !numbers.containsKey(REST)) {
            names.add(REST);
        }
        return names;
    }

    /** For each of some atoms, counted from 0, the index of its group in {@link #names}. */
    public int[] of(long[] atoms) {
        int rest = numbers.getOrDefault(REST, numbers.size());
        int[] groups = new int[atoms.length];
        for (int i = 0; i < atoms.length; i++) {
            Map.Entry<Long, Range> entry = ranges.floorEntry(atoms[i] + 1);
            boolean inside = entry != null && entry.getValue().last() > atoms[i];
            groups[i] = inside ? numbers.getOrDefault(entry.getValue().name(), rest) : rest;
        }
        return groups;
    }
}
