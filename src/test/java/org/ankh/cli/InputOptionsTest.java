package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ankh.io.share.FileDivision;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the command does with frames that come from another file, differ in size, or are divided among the ranks. */
@Tag("slow")
class InputOptionsTest {
    private static final double COULOMB = 332.0637133;
    private static final String COLUMNS = "Properties=species:S:1:pos:R:3:charge:R:1\n";
    private static final String FRAMES = "src/test/inputs/trajectories/frames.extxyz";

    @TempDir
    Path folder;

    private static double[] totals(Outcome outcome) {
        return outcome.out()
                .lines()
                .map(Json::parse)
                .mapToDouble(result -> result.number("/energy/total"))
                .toArray();
    }

    @Test
    void aCutTrajectoryGivesItsEarlierFramesAndThenAnError() throws IOException {
        byte[] whole = Files.readAllBytes(Path.of("src/test/inputs/trajectories/gromacs.xtc"));
        Path cut = Files.write(folder.resolve("cut.xtc"), Arrays.copyOf(whole, whole.length - 9));
        double[] expected = totals(Outcome.of(1, "energy", FRAMES, "--json", "--method", "ewald"));
        Outcome outcome = Outcome.of(2, "energy", FRAMES, "--coordinates", cut, "--json", "--method", "ewald");
        assertThat(totals(outcome)).containsExactly(Arrays.copyOf(expected, 2), within(1e-2));
        assertThat(outcome.status()).isEqualTo(Commands.REFUSED);
        assertThat(outcome.err()).containsOnlyOnce(cut + ", frame 3: the file is truncated");
        Outcome.of(1, "energy", FRAMES, "--coordinates", cut, "--forces", cut).assertRefused("over the input file");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void eachFrameOfADataSetIsItsOwnSystem(int ranks) throws IOException {
        String ions = "2\n" + COLUMNS + "Na 0 0 0 1\nCl 2 0 0 -1\n";
        Path set = Files.writeString(
                folder.resolve("set.xyz"),
                ions
                        + "2\nProperties=pos:R:3:dipole:R:3\n0 0 0 0 0 1\n2 0 0 0 0 1\n"
                        + "3\n" + COLUMNS + "Mg 0 0 0 2\nCl 2 0 0 -1\nCl -2 0 0 -1\n"
                        + "2\nLattice=\"4 4 4\" " + COLUMNS + "Cs 0 0 0 1\nCl 2 2 2 -1\n" + ions);
        Path forces = folder.resolve("forces");
        Outcome outcome = Outcome.of(ranks, "energy", set, "--json", "--forces", forces, "--kernel", "portable");
        double[] exact = {
            -COULOMB / 2, COULOMB / 8, -1.75 * COULOMB, -1.76267477 * COULOMB / Math.sqrt(12), -COULOMB / 2
        };
        assertThat(totals(outcome)).as(outcome.err()).containsExactly(exact, within(6e-3));
        assertThat(Files.readAllLines(forces)).hasSize(5 + 11);
    }

    @Test
    void aRefusalOfTheSolverNamesItsFrame() throws IOException {
        Path sheet = Files.writeString(folder.resolve("a.xyz"), "\n1\nLattice=\"4 4 4\" " + COLUMNS + "Na 0 0 0 1\n");
        Outcome.of(1, "energy", sheet, "--boundary", "slab")
                .assertRefused(sheet + ", line 2: the slab has a net charge");
    }

    /** Rock salt, with enough ions for the ranks to divide the file, in an order that scatters them. */
    @Test
    void aDividedFileGivesItsResultsInInputOrder() throws IOException {
        int edge = 38;
        int ions = edge * edge * edge;
        assertThat(ions).isGreaterThanOrEqualTo(FileDivision.WORTHWHILE);
        StringBuilder text = new StringBuilder(ions + "\nLattice=\"76 76 76\" " + COLUMNS);
        for (int i = 0; i < ions; i++) {
            int site = (int) (7919L * i % ions);
            int[] at = {site % edge, site / edge % edge, site / edge / edge};
            double shift = i == ions - 5 ? 0.5 : 0;
            text.append("X " + (2 * at[0] + shift) + " " + 2 * at[1] + " " + 2 * at[2] + " "
                    + (1 - (at[0] + at[1] + at[2]) % 2 * 2) + "\n");
        }
        Path forces = folder.resolve("forces");
        Outcome outcome = Outcome.of(
                3,
                "energy",
                Files.writeString(folder.resolve("a.xyz"), text),
                "--json",
                "--forces",
                forces,
                "--tolerance",
                "1e-4",
                "--force-tolerance",
                "1e-2",
                "--method",
                "fmm");
        double exact = -1.74756459 * COULOMB / 2 * ions / 2;
        assertThat(totals(outcome)).as(outcome.err()).containsExactly(new double[] {exact}, within(-1e-4 * exact));
        List<String> lines = Files.readAllLines(forces);
        assertThat(lines).hasSize(1 + ions);
        double[] moved = Arrays.stream(lines.get(1 + ions - 5).split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(moved[0]).isGreaterThan(5);
        assertThat(Math.hypot(moved[1], moved[2])).isLessThan(0.1);
    }
}
