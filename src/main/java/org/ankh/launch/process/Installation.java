package org.ankh.launch.process;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ankh.model.ComputationException;

/** Where ANKH, Java and MPJ Express are. Every host of a job must have them at the same paths. */
public final class Installation {
    private Installation() {}

    /** The directory that holds {@code mpi-launch} and {@code conf}. */
    public static Path root() {
        String launcher = System.getProperty("ankh.launcher");
        Path root = (launcher == null ? jar() : Path.of(launcher))
                .resolveSibling("..")
                .normalize();
        if (!Files.isDirectory(root.resolve("mpi-launch"))) {
            throw new ComputationException(jar() + " is not in its place in a checkout or an unpacked archive");
        }
        return root;
    }

    private static Path jar() {
        return Path.of(URI.create(Installation.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString()));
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
        if (System.getProperty("ankh.launcher") == null) {
            throw new ComputationException("to run on several ranks, start ANKH with mpi-launch/ankh or with mpjrun");
        }
        Path setUp = root().resolve("mpi-launch/setup-mpj");
        Path home = Path.of(Objects.requireNonNull(System.getenv("MPJ_HOME"), "MPJ_HOME"));
        if (home.resolve("origin").toFile().length() == 0) {
            ProcessBuilder builder = new ProcessBuilder(setUp.toString(), home.toString());
            builder.environment().put("MPJ_HOME", System.getenv().getOrDefault("ANKH_MPJ_SOURCE", ""));
            provision(builder, "several ranks need MPJ Express");
        }
        return home;
    }

    public static Path mpjJar(Path home, String name) {
        return home.resolve("lib").resolve(name + ".jar");
    }

    /** Our bridge to the system's MPI, compiled on first use. */
    public static Path mpiBridge() {
        ProcessBuilder builder = new ProcessBuilder(
                root().resolve("mpi-launch/setup-bridge").toString(), System.getProperty("java.home"));
        return Path.of(provision(builder, "--device native needs an MPI compiler"));
    }

    /** As the kernel has it, without a look-up. */
    public static Optional<String> hostName() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).stream()
                    .findFirst();
        } catch (IOException notLinux) {
            return Optional.empty();
        }
    }

    /** Runs a script, and returns its last line. */
    private static String provision(ProcessBuilder script, String need) {
        try {
            Process process = script.redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset()).strip();
            if (process.onExit().join().exitValue() != 0) {
                throw new ComputationException(need + ", but " + output);
            }
            return output.substring(output.lastIndexOf('\n') + 1);
        } catch (IOException problem) {
            throw new ComputationException(need + ", but it cannot be set up: " + problem.getMessage());
        }
    }
}
