package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Van der Waals in each output of the command, for three ions on a line, against the Lennard-Jones formula. */
class VanDerWaalsOptionTest {
    private static final double SIGMA = 3;
    private static final double EPSILON = 0.5;
    private static final String FRAME = "3\n1 X 0 0 0 1\n2 X 3.5 0 0 1\n3 X 8 0 0 1\n";
    private static final double FIRST_PAIR = lennardJones(3.5);
    private static final double SECOND_PAIR = lennardJones(4.5);
    private static final double OUTER_PAIR = lennardJones(8);
    private static final double TOTAL = FIRST_PAIR + SECOND_PAIR + OUTER_PAIR;

    @TempDir
    Path folder;

    private Path ions;
    private Path groups;

    private static double lennardJones(double distance) {
        return 4 * EPSILON * (Math.pow(SIGMA / distance, 12) - Math.pow(SIGMA / distance, 6));
    }

    @BeforeEach
    void writeInput() throws IOException {
        ions = Files.writeString(folder.resolve("ions.xyz"), FRAME);
        groups = Files.writeString(folder.resolve("groups"), "left 1-2\nright 3\n");
        Files.writeString(
                folder.resolve("ions.key"),
                "parameters none\nvdwtype lennard-jones\nradiustype sigma\nradiussize diameter\n"
                        + "atom 1 1 X \"ion\" 11 23.0 0\ncharge 1 0.1\nvdw 1 " + SIGMA + " " + EPSILON + "\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theTermIsInTheJsonAndInEachAtomsEnergies(int ranks) throws IOException {
        Path byAtom = folder.resolve("energies");
        Json result = Outcome.of(
                        ranks,
                        "energy",
                        ions,
                        "--van-der-waals",
                        "--json",
                        "--groups",
                        groups,
                        "--atom-energies",
                        byAtom)
                .result();
        assertThat(result.number("/energy/van_der_waals")).isCloseTo(TOTAL, within(1e-5));
        assertThat(result.number("/energy/total")).isCloseTo(result.number("/energy/permanent") + TOTAL, within(1e-5));
        assertThat(result.number("/groups_van_der_waals/left/left")).isCloseTo(FIRST_PAIR, within(1e-5));
        assertThat(result.number("/groups_van_der_waals/right/left")).isCloseTo(SECOND_PAIR + OUTER_PAIR, within(1e-5));
        assertThat(result.number("/groups/left/left")).isCloseTo(3.320637133 / 3.5, within(1e-4));
        assertThat(result.number("/per_rank/" + (ranks - 1) + "/phases/van_der_waals"))
                .isPositive();
        List<String> lines = Files.readAllLines(byAtom);
        assertThat(lines.get(0)).contains("permanent, polarization and van der Waals energy");
        double[] middle = Arrays.stream(lines.get(2).split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        double[] halves = {3.320637133 * (1 / 3.5 + 1 / 4.5) / 2, 0, (FIRST_PAIR + SECOND_PAIR) / 2};
        assertThat(middle).containsExactly(halves, within(1e-4));
    }

    @Test
    void theTablesAndThePlotShowIt() throws IOException {
        String total = String.format(Locale.ROOT, "%.3f", TOTAL).replaceFirst(".$", "");
        assertThat(Outcome.of(1, "energy", ions, "--van-der-waals", "--groups", groups)
                        .out())
                .containsPattern("\n  Van der Waals +" + total)
                .contains("Van der Waals energy between groups");
        Files.writeString(ions, FRAME + FRAME);
        Path with = folder.resolve("with.png");
        Path without = folder.resolve("without.png");
        assertThat(Outcome.of(1, "energy", ions, "--van-der-waals", "--plot", with)
                        .out())
                .containsPattern("Polarization +Van der Waals +Total")
                .contains(total);
        assertThat(Outcome.of(1, "energy", ions, "--plot", without).status()).isZero();
        assertThat(Files.readAllBytes(with)).isNotEqualTo(Files.readAllBytes(without));
    }

    @Test
    void withoutTheOptionNothingMentionsIt() throws IOException {
        Path byAtom = folder.resolve("energies");
        Outcome outcome = Outcome.of(1, "energy", ions, "--json", "--groups", groups, "--atom-energies", byAtom);
        assertThat(outcome.result().under("/energy")).containsOnlyKeys("permanent", "polarization", "total");
        assertThat(outcome.out()).doesNotContain("waals");
        assertThat(Files.readAllLines(byAtom).get(1).split(" ")).hasSize(2);
    }
}
