package org.ankh.launch;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ankh.model.ComputationException;

/** A temporary directory that only this user can enter, for the files that MPJ reads while a job starts. */
final class Scratch implements AutoCloseable {
    private static final Path HOST_NAME = Path.of("/proc/sys/kernel/hostname");

    private final Path directory;

    Scratch() {
        try {
            directory = Files.createTempDirectory("ankh-");
        } catch (IOException problem) {
            throw new ComputationException("cannot create a temporary directory: " + problem.getMessage());
        }
    }

    Path directory() {
        return directory;
    }

    Path write(String name, String text) {
        Path file = directory.resolve(name);
        try {
            Files.createDirectories(file.resolveSibling(""));
            return Files.writeString(file, text);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /**
     * A value for {@code jdk.net.hosts.file} that resolves this host's own name, or "" if the name is unknown. MPJ
     * looks it up without need, and fails or stalls where no name server knows it.
     */
    String hostsFile() {
        try {
            return write("hosts", "127.0.0.1 " + Files.readAllLines(HOST_NAME).get(0) + "\n")
                    .toString();
        } catch (IOException notLinux) {
            return "";
        }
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
