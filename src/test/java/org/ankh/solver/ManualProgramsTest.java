package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java programs that the manual shows. */
@Tag("slow")
class ManualProgramsTest {
    private static final double MADELUNG = 1.762674773070988;

    @TempDir
    Path folder;

    /** What a page's program says that it prints first, and what it does print. */
    private record Example(double claimed, List<Double> printed) {}

    /** In a JVM of its own, without MPJ and without the vector module. */
    private Example run(String page) throws IOException, InterruptedException {
        Matcher block = Pattern.compile("```java\n(.*?// (-[\\d.]+) kcal.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of(page)));
        assertThat(block.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Example.java"), block.group(1));
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.endsWith("mpj.jar"))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(java, "-Dfile.encoding=UTF-8", "-cp", classPath, source.toString())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        List<Double> printed =
                process.inputReader().lines().map(Double::valueOf).toList();
        assertThat(process.waitFor())
                .as(Files.readString(folder.resolve("errors")))
                .isZero();
        return new Example(Double.parseDouble(block.group(2)), printed);
    }

    @Test
    void theManualsForceFieldPrintsWhatItSays() throws IOException, InterruptedException {
        Example example = run("docs/reference/library.md");
        assertThat(example.printed().get(0)).isCloseTo(example.claimed(), within(0.1));
    }

    @Test
    void theExampleCompilesAndPrintsWhatItSays() throws IOException, InterruptedException {
        Example example = run("docs/tutorials/java.md");
        List<Double> printed = example.printed();
        double exact = -MADELUNG * 332.0637133 / (2.06 * Math.sqrt(3));
        assertThat(printed.get(0)).isCloseTo(exact, within(-1e-7 * exact));
        assertThat(example.claimed()).isCloseTo(exact, within(5e-5));
        // Near the centre the other ion's lattice pulls like its missing background, 4π/3 of the density.
        double restoring = 332.0637133 * 4 * Math.PI / 3 / Math.pow(4.12, 3) * 0.1;
        assertThat(printed.get(1)).isCloseTo(restoring, within(0.01 * restoring));
    }
}
