package org.ankh.launch.process;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.ankh.model.ComputationException;

/** A temporary directory that only this user can enter, for the files that MPJ reads while a job starts. */
public final class Scratch implements AutoCloseable {

    /** The path of a Unix socket has room for about 100 bytes. */
    private static final int LONGEST_PARENT = 64;

    private final Path directory;

    public Scratch() {
        try {
            directory = Files.createTempDirectory(parent(), "ankh-");
        } catch (IOException problem) {
            throw new ComputationException("cannot create a temporary directory: " + problem.getMessage());
        }
    }

    /** Batch systems pass on a TMPDIR that may exist on the first node alone. */
    private static Path parent() {
        Path chosen = Path.of(System.getenv().getOrDefault("TMPDIR", ""));
        boolean usable =
                chosen.isAbsolute() && chosen.toString().length() <= LONGEST_PARENT && Files.isWritable(chosen);
        return usable ? chosen : Path.of(System.getProperty("java.io.tmpdir"));
    }

    public Path directory() {
        return directory;
    }

    public Path write(String name, String text) {
        Path file = directory.resolve(name);
        try {
            Files.createDirectories(file.resolveSibling(""));
            return Files.writeString(file, text);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /**
     * A value for {@code jdk.net.hosts.file} that resolves this host's own name, if that is known. MPJ looks it up
     * without need, and fails or stalls where no name server knows it.
     */
    public Optional<String> hostsFile() {
        return Installation.hostName()
                .map(name -> write("hosts", "127.0.0.1 " + name + "\n").toString());
    }

    @Override
    public void close() {
        delete(directory.toFile());
    }

    private static void delete(File file) {
        File[] children = file.listFiles();
        if (children != null) {
            for (File child : children) {
                delete(child);
            }
        }
        file.delete();
    }
}
