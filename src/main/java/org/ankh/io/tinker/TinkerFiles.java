package org.ankh.io.tinker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** Finds the key and the parameter files that Tinker would read for a coordinate file, for {@link TinkerKeywords}. */
final class TinkerFiles {
    private final Path coordinates;
    private final String base;
    private final ReadLog log;
    private final Path key;

    TinkerFiles(Path coordinates, @Nullable Path namedKey, ReadLog log) {
        this.coordinates = coordinates;
        this.log = log;
        base = String.valueOf(coordinates.getFileName()).replaceFirst("(?i)(\\.[^.]*)?(\\.gz|\\.bz2)?$", "");
        key = namedKey == null ? findKey() : Objects.requireNonNullElse(completed(namedKey, ".key"), namedKey);
    }

    Path key() {
        return key;
    }

    /** The parameter files in the order in which they apply. */
    List<Path> parameters() {
        Map<Path, Path> found = new LinkedHashMap<>();
        add(found, latest(coordinates.resolveSibling(base), ".prm"));
        add(found, latest(coordinates.resolveSibling("tinker"), ".prm"));
        List<String> missing = new ArrayList<>();
        try (TextFile file = TextFile.open(key)) {
            while (file.advance()) {
                Line line = file.line();
                if (line.lowerCase(0).equals("parameters") || line.lowerCase(0).equals("parameter")) {
                    if (line.lowerCase(1).replace("\"", "").equals("none")) {
                        return List.of();
                    }
                    if (!add(found, named(line))) {
                        missing.add(line.place() + ": the parameter file '"
                                + names(line).get(0) + "' is neither beside the key nor in the working directory");
                    }
                }
            }
        }
        if (found.isEmpty() && !missing.isEmpty()) {
            throw new InputException(missing.get(0));
        }
        for (String message : missing) {
            log.warn(message + "; it is skipped");
        }
        return List.copyOf(found.values());
    }

    private Path findKey() {
        Path own = latest(coordinates.resolveSibling(base), ".key");
        Path found = own != null ? own : latest(coordinates.resolveSibling("tinker"), ".key");
        found = found != null ? found : latest(coordinates.resolveSibling(base), ".properties");
        if (found == null) {
            throw new InputException(coordinates + ": no force field: neither " + base
                    + ".key nor tinker.key is beside this Tinker file; name a key file with --key");
        }
        return found;
    }

    private static boolean add(Map<Path, Path> found, @Nullable Path path) {
        if (path != null) {
            found.putIfAbsent(real(path), path);
        }
        return path != null;
    }

    private @Nullable Path named(Line line) {
        for (String name : names(line)) {
            for (Path candidate : candidates(name, line)) {
                Path found = completed(candidate, ".prm");
                if (found != null) {
                    return found;
                }
            }
        }
        return null;
    }

    /**
     * The names that a parameters line may mean: one in quotes, or else the rest of the line and then its first word.
     */
    private static List<String> names(Line line) {
        String rest = line.rest(1);
        if (rest.isEmpty()) {
            throw line.error("the line ends before the name of the parameter file");
        }
        int close = rest.charAt(0) == '"' || rest.charAt(0) == '\'' ? rest.indexOf(rest.charAt(0), 1) : -1;
        return close > 0 ? List.of(rest.substring(1, close)) : List.of(rest, line.text(1));
    }

    /** The paths at which a name is looked for. The last two cover a key that is reached through a symbolic link. */
    private List<Path> candidates(String name, Line line) {
        String slashed = name.replace('\\', '/');
        try {
            Path path = Path.of(slashed.startsWith("~/") ? home() + slashed.substring(1) : slashed);
            Path beside = key.resolveSibling(path);
            return List.of(beside, path, real(key).resolveSibling(path), beside.normalize());
        } catch (InvalidPathException e) {
            throw line.error(Line.quote(name) + " cannot name a file here: " + e.getReason() + "; check the locale");
        }
    }

    private static String home() {
        return System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    }

    /** The file itself if it exists, also compressed; else the file with the extension added; else null. */
    private @Nullable Path completed(Path path, String extension) {
        for (String compression : List.of("", ".gz", ".bz2")) {
            if (Files.isRegularFile(Path.of(path + compression))) {
                return Path.of(path + compression);
            }
        }
        return latest(path, extension);
    }

    /** The highest of the consecutive versions NAME.EXT, NAME.EXT_2, NAME.EXT_3 and so on. */
    private @Nullable Path latest(Path stem, String extension) {
        for (String spelling :
                List.of(extension, extension.toUpperCase(Locale.ROOT), extension + ".gz", extension + ".bz2")) {
            String name = stem + spelling;
            if (Files.isRegularFile(Path.of(name))) {
                int version = 1;
                while (Files.isRegularFile(Path.of(name + "_" + (version + 1)))) {
                    version++;
                }
                if (version > 1) {
                    log.note(name + "_" + version + " supersedes " + name + ", as in Tinker");
                }
                return Path.of(version > 1 ? name + "_" + version : name);
            }
        }
        return null;
    }

    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException e) {
            throw new InputException(path + ": cannot be read: " + e.getMessage());
        }
    }
}
