package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The many ways in which programs lay a DCD file out. */
class DcdTest {
    private static final String OPEN = "2\n\nNa 0 0 0 1\nCl 2 0 0 -1\n";

    @TempDir
    Path directory;

    private final ByteBuffer file = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    private boolean longMarks;

    /** Writes a Fortran record, between two marks of its length. */
    private void record(Runnable content) {
        int mark = longMarks ? Long.BYTES : Integer.BYTES;
        int start = file.position() + mark;
        file.position(start);
        content.run();
        int end = file.position();
        for (int at : new int[] {start - mark, end}) {
            file.position(at);
            if (longMarks) {
                file.putLong(end - start);
            } else {
                file.putInt(end - start);
            }
        }
    }

    /** Two frames of two atoms, of which the first is fixed. The title has three lines. */
    private void write(int version, String title, double[] cell) {
        record(() -> {
            file.put("CORD".getBytes(StandardCharsets.US_ASCII));
            IntStream.range(0, 20)
                    .forEach(i -> file.putInt(i == 0 ? 2 : i == 8 || i == 10 ? 1 : i == 19 ? version : 0));
        });
        record(() -> file.putInt(3).put(Arrays.copyOf(title.getBytes(StandardCharsets.US_ASCII), 240)));
        record(() -> file.putInt(2));
        record(() -> file.putInt(2));
        for (int frame = 0; frame < 2; frame++) {
            if (version > 0) {
                record(() -> Arrays.stream(cell).forEach(file::putDouble));
            }
            for (int axis = 0; axis < 3; axis++) {
                double[] values = frame == 0 ? new double[] {axis, 2 + axis} : new double[] {3 + axis};
                record(() -> Arrays.stream(values).forEach(value -> file.putFloat((float) value)));
            }
        }
    }

    private Reading read(String system) {
        String bytes = new String(file.array(), 0, file.position(), StandardCharsets.ISO_8859_1);
        return Reading.of(Inputs.pair(
                Inputs.write(directory.resolve("a.xyz"), system), Inputs.write(directory.resolve("a.dcd"), bytes)));
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    private static double[] parameters(Reading reading) {
        return Cells.parameters(reading.frames().get(1).cell().lattice().components(3));
    }

    @ParameterizedTest
    @CsvSource({"true, false, 24", "false, true, 24", "true, true, 36", "false, false, 0"})
    void readsEveryByteOrderAndMarkWithFixedAtoms(boolean bigEndian, boolean wide, int version) {
        file.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        longMarks = wide;
        write(version, "", numbers(version > 24 ? "9 1 8 0 0 7" : "9 60 8 90 90 7"));
        Frame last = read(Sample.EXTENDED_XYZ.coordinates()).frames().get(1);
        assertThat(last.positions().interleave(0, 3, 1, new double[0])).containsExactly(0, 1, 2, 3, 4, 5);
        assertThat(last.cell().lattice().metric(0, 1))
                .isCloseTo(version == 0 ? 9 : version > 24 ? 17 : 36, within(1e-9));
    }

    /** The main input is open, so it gives no hint. */
    @ParameterizedTest
    @CsvSource({
        "27, LOOS, 9 90 10 90 90 11, 9 10 11 90 90 90",
        "27, LOOS, 300 90 300 90 90 300, 300 300 300 90 90 90",
        "27, * from CHARMM, 300 90 300 90 90 300, 300 300 300 90 90 90",
        "27, LOOS, 50 80 60 100 95 70, 50 60 70 95 100 80",
        "21, run, 80 85 95 90 90 90, 80 85 95 90 90 90",
        "21, run, 80 85 95 70 100 110, 80 85 95 70 100 110",
        "21, older program, 80 0.5 85 0 0 95, 80 85 95 90 90 60",
        "24, run, 80 85 95 90 90 90, 80 85 95 90 90 90",
        "24, run, 80 100 85 90 90 60, 80 85 60 90 90 100",
        "24, run, 80 120 80 90 90 90, 80 80 90 90 90 120",
        "35, run, 40 0.5 50 0 0 60, 40 50 60 90 90 60",
        "35, run, 40 0 50 0 0 60, 40 50 60 90 90 90",
        "35, Cpptraj, 40 9 40 0 0 60, 41 41 60 90 90 64.639233",
        "36, * CHARMM, 40 -9 40 0 0 60, 41 41 60 90 90 115.360767",
        "22, * CHARMM, 40 -9 40 0 0 60, 41 41 60 90 90 115.360767",
        "35, * CHARMM, 40 0.3 40 0 0 60, 40.001125 40.001125 60 90 90 89.140579"
    })
    void tellsTheLayoutOfTheCell(int version, String title, String stored, String meant) {
        write(version, title, numbers(stored));
        assertThat(parameters(read(OPEN))).containsExactly(numbers(meant), within(1e-5));
    }

    @Test
    void theMainInputSettlesADoubtAndOtherwiseANoticeNamesIt() {
        write(35, "run", numbers("40 0.3 40 0 0 60"));
        Reading doubtful = read(OPEN);
        assertThat(parameters(doubtful)[5]).isCloseTo(Math.toDegrees(Math.acos(0.3)), within(1e-9));
        assertThat(doubtful.notices()).anyMatch(notice -> notice.text().contains("could also be CHARMM's"));
        Reading settled = read(OPEN.replace("\n\n", "\nLattice=\"40 0.3 0 0.3 40 0 0 0 60\"\n"));
        assertThat(parameters(settled)[5]).isCloseTo(89.140579, within(1e-5));
        assertThat(settled.notices()).noneMatch(notice -> notice.text().contains("cell"));
    }

    @Test
    void readsTheTitleThatOldMdAnalysisMarkedTooShort() {
        write(24, "title", numbers("9 90 8 90 90 7"));
        file.putInt(92, 164).putInt(340, 164);
        assertThat(parameters(read(OPEN))).containsExactly(numbers("9 8 7 90 90 90"), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"octahedra.dcd", "octahedra-namd.dcd", "octahedra.nc"})
    void readsAmbersOctahedronAndWarnsThatItIsNotTheMainCell(String name) {
        Reading reading =
                Reading.of(Inputs.pair(Inputs.of("trajectories/frames.extxyz"), Inputs.of("trajectories/" + name)));
        TrajectoryTest.assertSame(
                reading.frames(),
                Reading.of(InputFiles.of(Inputs.of("trajectories/octahedra.extxyz")))
                        .frames());
        assertThat(reading.warnings())
                .singleElement()
                .asString()
                .contains("frame 1", "100.000 × 100.000", "is far from");
    }
}
