package org.ankh.study;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.io.text.TextFile;
import org.ankh.model.InputException;

/** Reads a study file's lines of {@code name = value}. A {@code #} at the start of a word begins a comment. */
public final class StudyFile {
    /**
     * A value as the user wrote it.
     *
     * @param place the file and line, or the option, that gave the value
     * @param folder where a relative path starts
     */
    public record Entry(String text, String place, Path folder) {
        public InputException error(String cause) {
            return new InputException(place + ": " + cause);
        }

        public Path path() {
            try {
                return folder.resolve(text);
            } catch (InvalidPathException unmappable) {
                throw error("'" + text + "' is not a file name");
            }
        }

        /** The items of a list, between spaces or commas. */
        public List<String> items() {
            return List.of(text.strip().split("[\\s,]+", -1));
        }
    }

    private StudyFile() {}

    /** The entries by their names, which are put in lower case and get hyphens for underscores. */
    public static Map<String, Entry> read(Path file) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        try (TextFile text = TextFile.open(file)) {
            while (text.advance()) {
                String[] sides = text.line().rest(0).replaceFirst("\\s#.*", "").split("=", 2);
                String name = sides[0].strip().toLowerCase(Locale.ROOT).replace('_', '-');
                String value = sides.length == 2 ? sides[1].strip() : "";
                Entry entry = new Entry(value, text.line().place(), file.resolveSibling(""));
                if (name.isEmpty() || value.isEmpty()) {
                    throw entry.error("expected a line such as 'ranks = 1 2 4'");
                }
                Entry earlier = entries.put(name, entry);
                if (earlier != null) {
                    throw entry.error(name + " is already set at " + earlier.place());
                }
            }
        }
        return entries;
    }
}
