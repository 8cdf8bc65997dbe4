package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} leaves for users. */
class PackageIT {
    private static final String VERSION = System.getProperty("ankh.version");

    @TempDir
    private Path folder;

    @Test
    void theArchiveRunsReadOnlyOnSeveralRanksWithoutMavenOrDownloads() throws Exception {
        Path place = Files.createDirectory(folder.resolve("my programs"));
        Path archive = Path.of("target", "ankh-" + VERSION + ".tar.gz").toAbsolutePath();
        assertThat(run("tar", "-xzf", archive, "-C", place).status()).isZero();
        assertThat(run("chmod", "-R", "a-w", place).status()).isZero();
        List<String> before = listing(place);
        Path root = place.resolve("ankh-" + VERSION);
        Path ankh = Files.createSymbolicLink(folder.resolve("ankh"), root.resolve("mpi-launch/ankh"));
        Path water = root.resolve("examples/water.xyz");

        assertThat(run(ankh, "--version").out()).isEqualTo("ankh " + VERSION + "\n");
        Outcome outcome = run(ankh, "energy", water, "--ranks", 3, "--forces", "forces.txt", "--json");
        Json result = outcome.result();
        Json serial = Outcome.of(1, "energy", Outcome.WATER, "--json").result();
        assertThat(outcome.err()).isEmpty();
        assertThat(result.text("/ranks")).isEqualTo("3");
        assertThat(result.number("/energy/total")).isCloseTo(serial.number("/energy/total"), withinPercentage(2e-3));
        assertThat(Files.readAllLines(folder.resolve("forces.txt"))).hasSize(1 + 648);
        run(ankh, "energy", water, "--ranks", 2, "--method", "fmm", "--order", 0)
                .assertRefused("order");
        // Permissions do not bind root.
        assertThat(listing(place)).isEqualTo(before);
    }

    @Test
    void theLibraryHasSourcesAndJavadocOfItsApiAlone() throws IOException {
        assertThat(entries("target/ankh-sources.jar")).contains("org/ankh/cli/Commands.java");
        assertThat(entries("target/ankh-javadoc.jar"))
                .contains("org/ankh/comm/MpjCommunicator.html", "org/ankh/solver/Solver.html")
                .doesNotContain("org/ankh/parallel/Ranks.html", "org/ankh/cli/Commands.html");
    }

    @Test
    void theExampleProjectAsksForThisVersion() {
        assertThat(Path.of("examples/library/pom.xml")).content().contains("<ankh.version>" + VERSION + "<");
    }

    /** Runs in the temporary folder, as a user who has neither Maven, nor apt, nor MPJ Express. */
    private Outcome run(Object... words) throws IOException, InterruptedException {
        Path tools = Files.createDirectories(folder.resolve("tools"));
        for (String tool : List.of("mvn", "apt-get")) {
            Path broken = Files.writeString(tools.resolve(tool), "#!/bin/sh\necho 'not installed' >&2\nexit 127\n");
            assertThat(broken.toFile().setExecutable(true)).isTrue();
        }
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(words).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        Map<String, String> environment = builder.environment();
        environment.clear();
        environment.put("PATH", tools + ":" + System.getenv("PATH"));
        environment.put("HOME", folder.toString());
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroy();
        }
        return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    private static List<String> listing(Path root) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> paths = Files.walk(root)) {
            paths.sorted().forEach(path -> lines.add(path + " " + path.toFile().lastModified()));
        }
        return lines;
    }

    private static List<String> entries(String jar) throws IOException {
        try (ZipFile file = new ZipFile(jar)) {
            return file.stream().map(ZipEntry::getName).toList();
        }
    }
}
