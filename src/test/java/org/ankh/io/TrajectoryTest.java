package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Coordinates from a second file, as other programs wrote them. */
class TrajectoryTest {
    private static final Path FRAMES = Inputs.of("trajectories/frames.extxyz");
    private static final Path ARCHIVE = Inputs.of("trajectories/tinker.arc");
    private static final List<Frame> EXPECTED =
            Reading.of(InputFiles.of(FRAMES)).frames();

    @TempDir
    Path directory;

    static List<Frame> read(Path system, Path coordinates) {
        return Reading.of(Inputs.pair(system, coordinates)).frames();
    }

    static void assertSame(List<Frame> found, List<Frame> expected) {
        assertThat(found).hasSameSizeAs(expected);
        for (int i = 0; i < found.size(); i++) {
            double[] positions = found.get(i).positions().interleave(0, 3, 1, new double[0]);
            double[] all = expected.get(i).positions().interleave(0, 3, 1, new double[0]);
            assertThat(positions).containsExactly(Arrays.copyOf(all, positions.length), within(5e-6));
            Lattice lattice = expected.get(i).cell().lattice();
            for (int c = 0; c < 9; c++) {
                assertThat(found.get(i).cell().lattice().metric(c / 3, c % 3))
                        .isCloseTo(lattice.metric(c / 3, c % 3), within(1.2e-6 * lattice.metric(0, 0)));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "openmm.dcd",
                "mdanalysis.dcd",
                "gromacs.xtc",
                "mdanalysis.xtc",
                "seventy-bits.xtc",
                "wide.xtc",
                "frames.extxyz",
                "cpptraj.dcd",
                "cpptraj-namd.dcd",
                "cpptraj-titled.dcd",
                "cpptraj.nc",
                "classic.nc",
                "cdf5.nc",
                "gromacs.gro"
            })
    void readsChangingCellsWhateverTheName(String name) {
        assertSame(read(FRAMES, Inputs.write(directory.resolve("run"), Inputs.text("trajectories/" + name))), EXPECTED);
    }

    @Test
    void readsUnpackedXtc() {
        Path nine = Inputs.write(directory.resolve("a.xyz"), "9\n\n" + "X 0 0 0 1\n".repeat(9));
        assertSame(read(nine, Inputs.of("trajectories/nine-atoms.xtc")), EXPECTED);
    }

    @Test
    void readsWhatTinkerWrites() {
        List<Frame> archive = Reading.of(InputFiles.of(ARCHIVE)).frames();
        assertThat(archive).hasSize(3);
        assertSame(read(ARCHIVE, Inputs.of("trajectories/tinker.dcd")), archive);
        assertSame(read(ARCHIVE, Inputs.of("trajectories/tinker.dyn")), archive.subList(2, 3));
        assertSame(read(FRAMES, ARCHIVE), archive);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "openmm.dcd",
                "tinker.dcd",
                "gromacs.xtc",
                "tinker.dyn",
                "cpptraj.nc",
                "cpptraj.rst7",
                "gromacs.gro"
            })
    void namesAWrongCount(String name) {
        Path system = Sample.EXTENDED_XYZ.write(directory).system();
        assertThatThrownBy(() -> read(system, Inputs.of("trajectories/" + name)))
                .hasMessageContainingAll(name + ", ", "this frame has 36 atoms, but " + system + " has 2");
    }

    /** Only XTC and Tinker's DCD, which have no count of frames, can be cut unnoticed, and only between two. */
    @ParameterizedTest
    @CsvSource({"openmm.dcd, 0", "tinker.dcd, 2", "gromacs.xtc, 2", "cpptraj.nc, 0"})
    void aCutAtAnyByteIsAnErrorAfterTheEarlierFrames(String name, int unnoticed) {
        String whole = Inputs.text("trajectories/" + name);
        List<Frame> all = read(FRAMES, Inputs.of("trajectories/" + name));
        int silent = 0;
        List<Frame> found = new ArrayList<>();
        for (int length = 12; length < whole.length(); length += length % 4 == 0 ? 1 : 3) {
            Path cut = Inputs.write(directory.resolve("cut"), whole.substring(0, length));
            found.clear();
            try (SystemReader reader = SystemReader.open(Inputs.pair(FRAMES, cut))) {
                while (reader.hasNext()) {
                    found.add(reader.next());
                }
                silent++;
            } catch (InputException e) {
                assertThat(e.getMessage()).startsWith(cut.toString()).containsAnyOf("truncated", "no frame");
            }
            assertSame(found, all.subList(0, found.size()));
        }
        assertThat(found).hasSize(2);
        assertThat(silent).isEqualTo(unnoticed);
    }

    @Test
    void theMainInputGivesWhatTheCoordinatesLack() {
        String atoms = "4\n\nO 1 -2 -3\nH 1.96 -2 -3\nH 0.76 -1.07 -3\nNa 4.25 -4.5 -0.75\n";
        Path plain = Inputs.write(directory.resolve("plain.xyz"), atoms.replace("1.96", "13.96"));
        Reading expected = Sample.TINKER.read(directory);
        Path system =
                Sample.TINKER.replace("1.960000", "1.000000").write(directory).system();
        Reading reading = Reading.of(Inputs.pair(system, plain));
        assertSame(reading.frames(), expected.frames());
        assertThat(reading.notices()).singleElement().asString().contains("the frame has no cell, so it gets that of");
        assertThat(reading.files()).contains(plain, system);
    }

    @Test
    void theKeyShapesACellThatOnlyTheCoordinatesHave() {
        Path system =
                TinkerReaderTest.BOXLESS.withKey("octahedron").write(directory).system();
        Path boxed = Inputs.write(directory.resolve("b.arc"), Sample.TINKER.coordinates());
        assertThat(read(system, boxed).get(0).cell().lattice().volume()).isCloseTo(1728 / 2.0, within(1e-9));
    }

    @Test
    void readsPdbModelsAndBlocks() {
        String atoms = """
                ATOM      1  NA  NA  A   1    -100.500-101.250   2.000  1.00100.00      ION NA1+
                HETATM    2  CL  CL  A   2       3.000   4.000   5.000
                """;
        Path system = Sample.EXTENDED_XYZ.write(directory).system();
        for (String text : List.of(("MODEL\n" + atoms + "ENDMDL\n").repeat(2) + "END", (atoms + "END\n").repeat(2))) {
            List<Frame> frames = read(system, Inputs.write(directory.resolve("a.pdb"), text));
            assertThat(frames).hasSize(2);
            assertThat(frames.get(1).positions().interleave(0, 3, 1, new double[0]))
                    .containsExactly(-100.5, -101.25, 2, 3, 4, 5);
        }
        assertThatThrownBy(() -> read(system, Inputs.write(directory.resolve("a.pdb"), atoms + atoms)))
                .hasMessageContaining("a.pdb, line 1: this frame has 4 atoms, but the system has 2");
    }

    @Test
    void aTrajectoryAloneIsNoSystem() {
        assertThatThrownBy(() -> SystemFile.open(Inputs.of("trajectories/gromacs.xtc")))
                .hasMessageContainingAll("an XTC trajectory holds no charges", "--coordinates");
        assertThatThrownBy(() -> read(FRAMES, Inputs.write(directory.resolve("a.nc"), "\211HDF\r\n")))
                .hasMessageContaining("HDF5, and NetCDF-4 with it, is not supported");
    }
}
