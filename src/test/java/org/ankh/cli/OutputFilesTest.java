package org.ankh.cli;

import static org.ankh.cli.Outcome.WATER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFilesTest {
    private static final double COULOMB = 332.0637133;

    @TempDir
    private Path folder;

    @Test
    void aTrajectoryGivesAResultAndForcesForEachFrame() throws IOException {
        Path input = Files.writeString(folder.resolve("pair.extxyz"), pair(2) + pair(3) + pair(4));
        Path forces = folder.resolve("forces");
        List<Json> results = Outcome.of(2, "energy", input, "--forces", forces, "--units", "kJ/mol", "--json")
                .results();
        double[] written = read(forces);
        assertThat(results).hasSize(3);
        assertThat(written).hasSize(3 * 6);
        for (int frame = 0; frame < 3; frame++) {
            Json result = results.get(frame);
            double energy = -4.184 * COULOMB / (frame + 2);
            assertThat(result.number("/frame")).isEqualTo(frame + 1);
            assertThat(result.number("/energy/total")).isCloseTo(energy, withinPercentage(1e-3));
            assertThat(result.number("/virial/0/0")).isCloseTo(-energy, withinPercentage(0.5));
            assertThat(result.number("/timing/setup_s") > 0).isEqualTo(frame == 0);
            assertThat(written[6 * frame]).isCloseTo(-energy / (frame + 2), withinPercentage(0.05));
            assertThat(written[6 * frame + 3]).isCloseTo(energy / (frame + 2), withinPercentage(0.05));
        }
        assertThat(Outcome.of(1, "energy", input).out())
                .containsOnlyOnce("Permanent")
                .containsSubsequence("-166.03", "-110.68", "-83.01");
    }

    @Test
    void aBadLaterFrameKeepsEarlierResultsAndTheOldFile() throws IOException {
        Path input = Files.writeString(folder.resolve("pair.extxyz"), pair(2) + pair(3) + pair(Double.NaN));
        Path forces = Files.writeString(folder.resolve("forces"), "old");
        Outcome outcome = Outcome.of(3, "energy", input, "--forces", forces, "--json");
        assertThat(outcome.status()).isEqualTo(Commands.REFUSED);
        assertThat(outcome.out()).hasLineCount(2);
        assertThat(outcome.err()).containsOnlyOnce("ankh: error: ").contains("pair.extxyz");
        assertThat(forces).hasContent("old");
        assertThat(folder.toFile().list()).hasSize(2);
    }

    @Test
    void eachCopyOnSeveralRanksRepeatsTheUnitCell() throws IOException {
        Path forces = folder.resolve("forces");
        Path dipoles = folder.resolve("dipoles");
        Outcome.of(1, "energy", WATER, "--json", "--forces", forces, "--dipoles", dipoles)
                .result();
        double[] unitForces = read(forces);
        double[] unitDipoles = read(dipoles);
        Outcome.of(3, "energy", WATER, "--json", "--forces", forces, "--dipoles", dipoles, "--replicate", "1x2x1")
                .result();
        assertRepeats(read(forces), unitForces, 1e-3);
        assertRepeats(read(dipoles), unitDipoles, 1e-2);
    }

    @Test
    void dipolesWithoutForcesKeepTheirBound() throws IOException {
        Path dipoles = folder.resolve("dipoles");
        Object[] words = {
            "energy", WATER, "--json", "--dipoles", dipoles, "--tolerance", 1e-2, "--force-tolerance", 1e-6
        };
        assertThat(Outcome.of(1, words).result().under("/virial")).isEmpty();
        double[] found = read(dipoles);
        Outcome.of(
                        1,
                        "energy",
                        WATER,
                        "--json",
                        "--dipoles",
                        dipoles,
                        "--tolerance",
                        1e-8,
                        "--force-tolerance",
                        1e-6,
                        "--method",
                        "ewald")
                .result();
        assertRepeats(found, read(dipoles), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"water.xyz", "water.key", "amoeba-water.prm"})
    void noInputIsOverwritten(String name) throws IOException {
        for (String file : List.of("water.xyz", "water.key", "amoeba-water.prm")) {
            Files.copy(Path.of("examples", file), folder.resolve(file));
        }
        Outcome.of(2, "energy", folder.resolve("water.xyz"), "--dipoles", folder.resolve(name))
                .assertRefused("over the input file", name);
        assertThat(folder.resolve(name)).hasSameBinaryContentAs(Path.of("examples", name));
    }

    @Test
    void impossibleOutputIsRefusedAndLeavesNothing() {
        Path file = folder.resolve("out");
        Outcome.of(3, "energy", WATER, "--forces", file, "--dipoles", folder.resolve("./out"))
                .assertRefused("the same file");
        Outcome.of(3, "energy", WATER, "--forces", file, "--dipoles", folder.resolve("no/out"))
                .assertRefused("does not exist");
        Outcome.of(3, "energy", WATER, "--dipoles", file, "--polarization", "none")
                .assertRefused("polarization is switched off");
        assertThat(folder).isEmptyDirectory();
    }

    private static void assertRepeats(double[] found, double[] unit, double tolerance) {
        assertThat(unit).hasSize(3 * 648);
        assertThat(found.length).isIn(unit.length, 2 * unit.length);
        double error = 0;
        double size = 0;
        for (int i = 0; i < found.length; i++) {
            error += Math.pow(found[i] - unit[i % unit.length], 2);
            size += found[i] * found[i];
        }
        assertThat(Math.sqrt(error / size)).isCloseTo(0, within(tolerance));
    }

    private static String pair(double distance) {
        return "2\nProperties=species:S:1:pos:R:3:charge:R:1\nNa 0 0 0 1\nCl " + distance + " 0 0 -1\n";
    }

    private static double[] read(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .flatMap(line -> Arrays.stream(line.split(" ")))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
