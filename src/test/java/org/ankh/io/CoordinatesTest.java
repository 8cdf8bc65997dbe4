package org.ankh.io;

import static org.ankh.io.TrajectoryTest.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Amber's, GROMACS's and the PDB's files of coordinates, and the topologies that must be converted first. */
class CoordinatesTest {
    private static final Path FRAMES = Inputs.of("trajectories/frames.extxyz");
    private static final List<Frame> EXPECTED =
            Reading.of(InputFiles.of(FRAMES)).frames();
    private static final String SECOND = "ATOM      2 CL    CL A   2       3.000   4.000   5.000\n";

    @TempDir
    Path directory;

    private Reading read(Path system, String text) {
        return Reading.of(Inputs.pair(system, Inputs.write(directory.resolve("run"), text)));
    }

    private Reading readTwo(String text) {
        return read(Sample.EXTENDED_XYZ.write(directory).system(), text);
    }

    private static double[] positions(Reading reading) {
        return reading.frame().positions().interleave(0, 3, 1, new double[0]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cpptraj.rst7", "cpptraj.ncrst"})
    void readsAmberRestartFiles(String name) {
        Reading reading = read(FRAMES, Inputs.text("trajectories/" + name));
        assertSame(reading.frames(), EXPECTED.subList(0, 1));
        assertThat(reading.notices()).isEmpty();
    }

    @Test
    void readsWhatLeapAndParmEdWrite() {
        Path system = Inputs.write(directory.resolve("a.xyz"), "458\n\n" + "X 0 0 0 0\n".repeat(458));
        Reading restart = read(system, Inputs.text("conversion/peptide.rst7.gz"));
        assertThat(positions(read(system, Inputs.text("conversion/peptide.fine.gro.gz"))))
                .containsExactly(positions(restart), within(1e-6));
        assertThat(restart.frame().cell().lattice().volume())
                .isCloseTo(Math.pow(21.1092958, 3) * 4 / Math.sqrt(27), within(1e-3));
    }

    @Test
    void theLinesOfARestartFileTellVelocitiesFromABox() {
        List<String> lines = Inputs.text("trajectories/cpptraj.rst7")
                .lines()
                .map(line -> line + "\n")
                .toList();
        String positions = String.join("", lines.subList(0, 20));
        String velocities = String.join("", lines.subList(20, 38));
        assertThat(read(FRAMES, positions + "  14.0000000  15.0000000  16.0000000\n")
                        .frame()
                        .cell()
                        .lattice()
                        .volume())
                .isCloseTo(14 * 15 * 16, within(1e-9));
        for (String text : List.of(positions, positions + velocities)) {
            assertThat(read(FRAMES, text).notices()).singleElement().asString().contains("the frame has no cell");
        }
        assertThatThrownBy(() -> read(FRAMES, positions + lines.get(20) + lines.get(21)))
                .hasMessageContaining("truncated");
        assertThatThrownBy(() -> read(FRAMES, positions.substring(0, positions.length() - 3)))
                .hasMessageContaining("line 20: the line does not have 6 numbers");

        String two = "\n    2\n   1.0000000-100.50000001000.2500000   3.0000000   4.0000000   5.0000000\n";
        assertThat(positions(readTwo(two))).containsExactly(1, -100.5, 1000.25, 3, 4, 5);
        assertThat(readTwo(two + "   0.1000000".repeat(6))
                        .frame()
                        .cell()
                        .lattice()
                        .length(0))
                .isEqualTo(9);
        assertThat(readTwo(two + "  90.0000000".repeat(6))
                        .frame()
                        .cell()
                        .lattice()
                        .length(0))
                .isEqualTo(90);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "2", "# t= 0", "ATOM test", "2 ions"})
    void readsGroWithAnyTitleAndPrecision(String title) {
        String frame = title + """

                    2
                99999NA+     NA99999-100.12500   0.200001000.30000  0.1000  0.1000  0.1000
                    0CL-     CL    0   0.30000   0.40000   0.50000  0.1000  0.1000  0.1000
                   0.90000   0.80000   0.70000
                """;
        Reading reading = readTwo(frame + frame);
        assertThat(reading.frames()).hasSize(2);
        assertThat(positions(reading)).containsExactly(new double[] {-1001.25, 2, 10003, 3, 4, 5}, within(1e-9));
        assertThat(reading.frames().get(1).cell().lattice().volume()).isCloseTo(9 * 8 * 7, within(1e-9));
        assertThatThrownBy(() -> readTwo(frame.substring(0, frame.indexOf("   0.90000"))))
                .hasMessageContaining("before the box");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ATOM      1 NA   NA  1   1       3.788  12.161  11.482  1.00 | 3.788 | 12.161 | 11.482",
                "ATOM      1 NA   NA  1   1       3.788  12.161  11.482 | 3.788 | 12.161 | 11.482",
                "HETATM    1 NA    NA A   1       9.400-1043.30-1111.80  1.00  0.00 | 9.4 | -1043.3 | -1111.8",
                "HETATM    1 NA    NA A   1    -10433.012345.67   1.000100.00100.00 | -10433 | 12345.67 | 1",
                "ATOM      1 NA   NA  1   1       9.400-1043.3051111.807  1.00  0.00 | 9.4 | -1043.305 | 1111.807",
                "ATOM      1 NA   NA  1   1       9.400   1.000-1111.807  1.00 | 9.4 | 1 | -1111.807",
                "ATOM  100000 NA   NA  1   1       3.788  12.161  11.482  1.00 | 3.788 | 12.161 | 11.482",
                "ATOM 1 NA NA 1 1 3.7881 12.1612 11.4823 1.0 1.5 | 3.7881 | 12.1612 | 11.4823"
            })
    void readsPdbByItsColumns(String atom, double x, double y, double z) {
        String header = """
                SSBOND   1 CYS 1    2    CYS 1    5                          1555   1555  2.04
                LINK         SG  CYS 1   2                ZN    ZN 1   7     1555   1555  2.31
                CISPEP   1 SER 1   58    PRO 1   59          0        20.91
                HELIX    1   1 ALA 1    2  ALA 1    5  1                                   4
                """;
        assertThat(positions(readTwo(header + atom + "\n" + SECOND))).containsExactly(x, y, z, 3, 4, 5);
    }

    @Test
    void readsCpptrajsPdbButNotAsASystem() {
        assertThat(positions(read(FRAMES, Inputs.text("trajectories/cpptraj.pdb"))))
                .containsExactly(EXPECTED.get(0).positions().interleave(0, 3, 1, new double[0]));
        Path digit = Inputs.write(
                directory.resolve("a.pqr"), SECOND.replace(" A ", " 1 ").replace("\n", "  1.00\n"));
        assertThatThrownBy(() -> Reading.of(InputFiles.of(digit))).hasMessageContaining("this is a PDB file");
    }

    @ParameterizedTest
    @ValueSource(strings = {" Atoms. Timestep: 200", "", "200", "200 steps"})
    void readsXyzWithNumbersAsNames(String comment) {
        for (String more : List.of("", " 0.5")) {
            String frame = "2\n" + comment + "\n1 0 1 2" + more + "\n2 3.0 4.0 5.0" + more + "\n";
            Reading reading = readTwo(frame + frame);
            assertThat(reading.frames()).hasSize(2);
            assertThat(positions(reading)).containsExactly(0, 1, 2, 3, 4, 5);
        }
    }

    /** The main cell is (9, 0, 0), (1, 8, 0), (0, 0, 7). */
    @ParameterizedTest
    @CsvSource({
        "8.5 0 0 1 7.5 0 0 0 7.4, false",
        "0 9 0 -8 1 0 0 0 7, false",
        "9 0 0 -8 8 0 9 0 7, false",
        "9 0 0 1 8 0 0 0 14, true",
        "9 0 0 -1 8 0 0 0 7, true",
        "7 0 0 1 8 0 0 0 9, true"
    })
    void warnsOfAFirstCellThatIsFarFromTheMainInputs(String vectors, boolean far) {
        String frame = "2\nLattice=\"" + vectors + "\"\nNa 0 0 0\nCl 2 0 0\n";
        assertThat(readTwo(frame).warnings()).hasSize(far ? 1 : 0);
    }

    @Test
    void namesWhatANetCdfFileLacks() {
        assertThatThrownBy(() -> read(FRAMES, Inputs.text("trajectories/velocities.nc")))
                .hasMessageContaining("no variable 'coordinates'");
        assertThatThrownBy(() ->
                        read(FRAMES, Inputs.text("trajectories/cpptraj.nc").replace("angstrom", "nanometr")))
                .hasMessageContaining("the unit of coordinates is 'nanometr'");
        String streamed =
                "CDF\2\377\377\377\377" + Inputs.text("trajectories/cpptraj.nc").substring(8);
        assertSame(read(FRAMES, streamed).frames(), EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cpptraj.nc", "cdf5.nc", "cpptraj.dcd", "cpptraj.rst7", "gromacs.gro", "cpptraj.pdb"})
    void damageNeverCrashesAReader(String name) {
        Random random = new Random(5);
        String whole = Inputs.text("trajectories/" + name);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++) {
            StringBuilder damaged = new StringBuilder(whole);
            damaged.setCharAt(random.nextInt(1100), (char) random.nextInt(256));
            try {
                assertThat(read(FRAMES, damaged.toString()).frames()).isNotEmpty();
            } catch (InputException problem) {
                assertThat(problem.getMessage())
                        .startsWith(directory.resolve("run").toString());
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"peptide.prmtop, (prmtop)", "peptide.top, (top)", "peptide.tpr, (tpr)", "peptide.psf, (psf)"})
    void pointsFromATopologyToItsConversion(String name, String kind) {
        Path topology = Inputs.write(directory.resolve("topology"), Inputs.text("conversion/" + name + ".gz"));
        assertThatThrownBy(() -> Reading.of(Inputs.pair(topology, FRAMES)))
                .hasMessageContainingAll(kind, "convert it to an OpenMM System", "docs/reference/input.md");
    }
}
