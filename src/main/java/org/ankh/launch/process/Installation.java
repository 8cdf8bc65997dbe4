package org.ankh.launch.process;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.ankh.model.ComputationException;

/** Finds ANKH's own files, MPJ Express and the bridge to MPI. Every host of a job must have them at the same paths. */
public final class Installation {
    private Installation() {}

    /** The directory that holds {@code mpi-launch} and {@code conf}, two levels above the script or the jar. */
    static Path root() {
        String launcher = System.getProperty("ankh.launcher");
        return (launcher == null ? jar() : Path.of(launcher))
                .resolveSibling("..")
                .normalize();
    }

    private static Path jar() {
        return Path.of(URI.create(Installation.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString()));
    }

    /** The path of a script in {@code mpi-launch}. */
    public static String script(String name) {
        Path script = root().resolve("mpi-launch").resolve(name);
        if (!Files.exists(script)) {
            throw new ComputationException(jar() + " is not in its place in a checkout or an unpacked archive");
        }
        return script.toString();
    }

    /** The private copy of MPJ Express that {@code mpi-launch/ankh} has named. It is filled on first use. */
    public static Path mpjHome() {
        if (System.getProperty("ankh.launcher") == null) {
            throw new ComputationException("to run on several ranks, start ANKH with mpi-launch/ankh or with mpjrun");
        }
        Path home = Path.of(Objects.requireNonNull(System.getenv("MPJ_HOME"), "MPJ_HOME"));
        if (home.resolve("origin").toFile().length() == 0) {
            if (RankEnvironment.isSupervised()) {
                throw new ComputationException("the host does not see MPJ Express in " + home);
            }
            ProcessBuilder builder = new ProcessBuilder(script("setup-mpj"), home.toString());
            builder.environment().put("MPJ_HOME", System.getenv().getOrDefault("ANKH_MPJ_SOURCE", ""));
            outputOf(builder, "several ranks need MPJ Express");
        }
        return home;
    }

    /** The library built from {@code src/main/c/bridge.c} for the system's MPI. It is compiled on first use. */
    public static Path mpiBridge() {
        ProcessBuilder builder = new ProcessBuilder(script("setup-bridge"), System.getProperty("java.home"));
        String output = outputOf(builder, "--device native needs an MPI compiler");
        return Path.of(output.substring(output.lastIndexOf('\n') + 1));
    }

    /** This machine's name, found without asking a name server. */
    static Optional<String> hostName() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).stream()
                    .findFirst();
        } catch (IOException notLinux) {
            return Optional.empty();
        }
    }

    /** Runs a set-up script. If it fails, the message begins with what the script was needed for. */
    private static String outputOf(ProcessBuilder script, String need) {
        try {
            Process process = script.redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset()).strip();
            if (process.onExit().join().exitValue() != 0) {
                throw new ComputationException(need + ", but " + output);
            }
            return output;
        } catch (IOException problem) {
            throw new ComputationException(need + ", but it cannot be set up: " + problem.getMessage());
        }
    }
}
