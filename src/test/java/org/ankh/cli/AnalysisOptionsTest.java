package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options for energies by atom and group, potentials, maps and plots, against Coulomb's law. */
class AnalysisOptionsTest {
    /** In V·Å/e. */
    private static final double COULOMB = 14.3996454784;

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Three charges on the x axis, the last of which moves from 6 to 8 Å. */
    private Path charges() throws IOException {
        String frame = "3\nProperties=species:S:1:pos:R:3:charge:R:1\nX 0 0 0 1\nX 2 0 0 -1\nX %d 0 0 2\n";
        return write("charges.extxyz", frame.formatted(6) + frame.formatted(8));
    }

    private static double[] numbers(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .flatMap(line -> Arrays.stream(line.split(" ")))
                .mapToDouble(word -> Double.parseDouble(word) / COULOMB)
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void eachFrameHasItsAnswersInTheChosenUnits(int ranks) throws IOException {
        Path energies = folder.resolve("energies");
        Path potentials = folder.resolve("potentials");
        Path plot = folder.resolve("plot.png");
        List<Json> frames = Outcome.of(
                        ranks,
                        "energy",
                        charges(),
                        "--json",
                        "--units",
                        "eV",
                        "--atom-energies",
                        energies,
                        "--groups",
                        write("groups", "# ions\nfar 3\r\nnear, 1 # one\n"),
                        "--potentials",
                        potentials,
                        "--probes",
                        write("probes", "-1 0 0\n2.0,0,0\n"),
                        "--plot",
                        plot)
                .results();
        Json last = frames.get(1);
        assertThat(last.under("/groups")).hasSize(9);
        assertThat(last.number("/groups/far/near")).isCloseTo(COULOMB * 2 / 8, within(1e-4));
        assertThat(last.number("/groups/rest/far")).isCloseTo(-COULOMB * 2 / 6, within(1e-4));
        assertThat(last.number("/groups/far/far")).isCloseTo(0, within(1e-4));
        assertThat(last.number("/timing/analysis_s")).isPositive();
        double[] halves = {-1 / 12.0, 0, -0.5, 0, -1 / 12.0, 0, -1 / 8.0, 0, -5 / 12.0, 0, -1 / 24.0, 0};
        assertThat(numbers(energies)).containsExactly(halves, within(1e-4));
        double[] first = {1 - 1 / 3.0 + 2 / 7.0, -1 + 1 / 9.0 - 2 / 49.0, 0, 0, 1, 0.25 - 0.125, 0, 0};
        assertThat(numbers(potentials)).hasSize(16);
        assertThat(Arrays.copyOf(numbers(potentials), 8)).containsExactly(first, within(1e-4));
        assertThat(ImageIO.read(plot.toFile()).getWidth()).isEqualTo(800);
    }

    @Test
    void oneRowIsAllThatIsComputed() throws IOException {
        Path groups = write("groups", "a 1\nb 2-3\n");
        Json first = Outcome.of(1, "energy", charges(), "--json", "--groups", groups, "--group-row", "b")
                .results()
                .get(0);
        assertThat(first.under("/groups")).containsOnlyKeys("b/a", "b/b");
        assertThat(first.number("/groups/b/b")).isCloseTo(-332.0637133 / 2, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"map.dx, 1, 8", "map.cube, 3, 7"})
    void aMapIsTheMeanOfTheFrames(String name, int ranks, int header) throws IOException {
        Path map = folder.resolve(name);
        Outcome.of(ranks, "energy", charges(), "--json", "--units", "eV", "--map", map, "--spacing", 2)
                .results();
        double[] values = Files.readAllLines(map).stream()
                .skip(header)
                .takeWhile(line -> line.startsWith(" "))
                .flatMap(line -> Arrays.stream(line.strip().split(" +")))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(values).hasSize(11 * 8 * 8);
        for (int point = 0; point < values.length; point++) {
            double across = Math.hypot(2 * (point / 8 % 8) - 8, 2 * (point % 8) - 8);
            double known = 0;
            for (double[] charge : new double[][] {{0, 1}, {2, -1}, {6, 1}, {8, 1}}) {
                double distance = Math.hypot(2 * (point / 64) - 8 - charge[0], across);
                known += distance > 0 ? COULOMB * charge[1] / distance : 0;
            }
            assertThat(values[point]).isCloseTo(known, within(2e-3));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--groups | a 1-2\\nb 2-3 | line 2 | atom 2 is in the group",
                "--groups | a 1\\n\\nb 2-4 | line 3 | no atom 4",
                "--groups | a 0-2 | line 1 | counted from 1",
                "--groups | a 3-2 | line 1 | empty",
                "--groups | a 1 to 2 | line 1 | neither",
                "--groups | 1-2 3 | line 1 | name must come first",
                "--groups | a | line 1 | lists no atom",
                "--groups | '# none' | list | no group",
                "--probes | 1 2 3\\n1 2 | line 2 | 2 fields",
                "--probes | 1,5 2,5 3,5 | line 1 | decimal points",
                "--probes | 1 2 NaN | line 1 | z",
                "--probes | '# none' | list | no probe"
            })
    void aBadListIsRefusedWithItsLine(String option, String text, String place, String cause) throws IOException {
        Path list = write("list", text.replace("\\n", "\n"));
        Path potentials = folder.resolve("potentials");
        Outcome.of(2, "energy", charges(), option, list, "--potentials", potentials)
                .assertRefused(place, cause);
        assertThat(potentials).doesNotExist();
    }

    @Test
    void badUsageIsRefused() throws IOException {
        Path groups = write("groups", "a 1\n");
        Path file = charges();
        Outcome.of(1, "energy", file, "--probes", groups).assertRefused("--potentials");
        Outcome.of(1, "energy", file, "--map", folder.resolve("map.mrc")).assertRefused(".dx", ".cube");
        Outcome.of(1, "energy", file, "--map", folder.resolve("map.dx"), "--spacing", 0)
                .assertRefused("positive");
        Outcome.of(1, "energy", file, "--plot", folder.resolve("plot.pdf")).assertRefused(".png");
        Outcome.of(2, "energy", file, "--groups", groups, "--group-row", "b").assertRefused("names no group");
        Outcome.of(2, "energy", file, "--groups", groups, "--potentials", groups)
                .assertRefused("over the input");
        Path out = folder.resolve("out");
        Outcome.of(2, "energy", file, "--forces", out, "--atom-energies", out).assertRefused("same file");
    }
}
