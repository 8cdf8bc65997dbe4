package org.ankh.launch.process;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.ankh.model.ComputationException;

/** Where ANKH, Java and MPJ Express are. Every host of a job must have them at the same paths. */
public final class Installation {
    private Installation() {}

    /** The directory that holds {@code mpi-launch} and {@code conf}. */
    public static Path root() {
        String launcher = System.getProperty("ankh.launcher");
        if (launcher == null) {
            throw new ComputationException("to run on several ranks, start ANKH with mpi-launch/ankh or with mpjrun");
        }
        return Path.of(launcher).resolveSibling("..").normalize();
    }

    public static Path java() {
        return Path.of(System.getProperty("java.home"), "bin", "java");
    }

    /** This JVM's class path, made absolute. */
    public static String classPath() {
        List<String> entries = List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
        return String.join(
                File.pathSeparator,
                entries.stream().map(entry -> new File(entry).getAbsolutePath()).toList());
    }

    /** The private MPJ home that the script chose, filled on first use. */
    public static Path mpjHome() {
        Path setUp = root().resolve("mpi-launch/setup-mpj");
        Path home = Path.of(Objects.requireNonNull(System.getenv("MPJ_HOME"), "MPJ_HOME"));
        if (home.resolve("origin").toFile().length() == 0) {
            provision(setUp, home);
        }
        return home;
    }

    public static Path mpjJar(Path home, String name) {
        return home.resolve("lib").resolve(name + ".jar");
    }

    private static void provision(Path setUp, Path home) {
        ProcessBuilder builder = new ProcessBuilder(setUp.toString(), home.toString()).redirectErrorStream(true);
        builder.environment().put("MPJ_HOME", System.getenv().getOrDefault("ANKH_MPJ_SOURCE", ""));
        try {
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
            if (process.onExit().join().exitValue() != 0) {
                throw new ComputationException("several ranks need MPJ Express, but " + output.strip());
            }
        } catch (IOException problem) {
            throw new ComputationException("cannot set up MPJ Express: " + problem.getMessage());
        }
    }
}
