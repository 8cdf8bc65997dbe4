package org.ankh.study;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ankh.model.InputException;

/** Reads lines of {@code name = value}. A {@code #} at the start of a word begins a comment. */
public final class StudyFile {
    private static final long MOST_BYTES = 1 << 20;

    /**
     * A value as the user wrote it.
     *
     * @param place its file and line, or its option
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

    /** The entries by name, in lower case and with hyphens for underscores. */
    public static Map<String, Entry> read(Path file) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        List<String> lines = text(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String[] sides = lines.get(i).replaceFirst("(^|\\s)#.*", "").split("=", 2);
            String name = sides[0].strip().toLowerCase(Locale.ROOT).replace('_', '-');
            if (sides.length == 1 && name.isEmpty()) {
                continue;
            }
            String value = sides.length == 2 ? sides[1].strip() : "";
            Entry entry = new Entry(value, file + ":" + (i + 1), file.resolveSibling(""));
            if (name.isEmpty() || value.isEmpty()) {
                throw entry.error("expected a line such as 'ranks = 1 2 4'");
            }
            Entry earlier = entries.put(name, entry);
            if (earlier != null) {
                throw entry.error(name + " is already set at " + earlier.place());
            }
        }
        return entries;
    }

    private static String text(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > MOST_BYTES) {
                throw new InputException(file + (Files.exists(file) ? ": is not a study file" : ": no such file"));
            }
            byte[] bytes = Files.readAllBytes(file);
            boolean utf16 = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
            return new String(bytes, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8).replace("\ufeff", "");
        } catch (IOException problem) {
            throw new InputException(file + ": cannot be read (" + problem + ")");
        }
    }
}
