package org.ankh.launch.process;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.ankh.model.ComputationException;

/** The small files that MPJ Express or {@code mpirun} reads while a job starts. */
public final class TemporaryFiles {
    private static final List<File> FILES = new CopyOnWriteArrayList<>();

    private TemporaryFiles() {}

    /** Returns the path of a new file. Batch systems pass on a TMPDIR that may exist on the first node alone. */
    public static String write(String text) {
        Path chosen = Path.of(System.getenv().getOrDefault("TMPDIR", ""));
        boolean usable = chosen.isAbsolute() && Files.isWritable(chosen);
        try {
            Path file = usable ? Files.createTempFile(chosen, "ankh-", "") : Files.createTempFile("ankh-", "");
            file.toFile().deleteOnExit();
            FILES.add(file.toFile());
            return Files.writeString(file, text).toString();
        } catch (IOException problem) {
            throw new ComputationException("cannot create a temporary file: " + problem.getMessage());
        }
    }

    /**
     * Makes this JVM resolve its host's name from a file. MPJ looks that name up without need, and fails or stalls
     * where no name server knows it. This must come before the JVM's first use of a network address.
     */
    public static void resolveOwnHostName() {
        Installation.hostName()
                .ifPresent(name -> System.setProperty("jdk.net.hosts.file", write("127.0.0.1 " + name + "\n")));
    }

    /** Called once the job has started, since a JVM that is killed later could not delete the files. */
    public static void deleteAll() {
        FILES.forEach(File::delete);
    }
}
