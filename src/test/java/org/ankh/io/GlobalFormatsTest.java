package org.ankh.io;

import static org.ankh.io.Sample.EXTENDED_XYZ;
import static org.ankh.io.Sample.PAPER;
import static org.ankh.io.Sample.PQR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The formats whose moments come with the atoms: extended XYZ, PQR and the paper's pair. */
class GlobalFormatsTest {
    @TempDir
    Path directory;

    private static double[] position(Frame frame, int atom) {
        return new double[] {
            frame.positions().column(0)[atom],
            frame.positions().column(1)[atom],
            frame.positions().column(2)[atom]
        };
    }

    @Test
    void readsExtendedXyzWhateverItsName() {
        Reading reading = Sample.of("a.xyz", EXTENDED_XYZ.coordinates()).read(directory);
        assertThat(reading.frame().cell()).isEqualTo(Cell.of(new Lattice(9, 0, 0, 1, 8, 0, 0, 0, 7)));
        assertThat(position(reading.frame(), 1)).containsExactly(3, -2.5, -0.125);
        assertThat(reading.moments(0)).containsExactly(0.75, -0.1, 0.2, 0.3);
        assertThat(reading.topology().coulomb()).isEqualTo(332.0637133);
    }

    @Test
    void findsColumnsAmongOthersAndKeepsTheTracelessSymmetricQuadrupole() {
        Reading reading = Sample.of("a.xyz", """
                        1
                        note="a \\" pbc=F" flag Lattice = [[5,0,0], [0,6,0], [0,0,7]] pbc=[True, True, True] \
                        Properties=id:I:1:quadrupole:R:9:forces:R:3:initial_charges:R:1:pos:R:3
                        7 1 2 3 4 5 6 7 8 9 0 0 0 -1 0.5 0.25 0.125
                        """).read(directory);
        assertThat(reading.moments(0)).containsExactly(-1, 0, 0, 0, -4, 0, 4, 3, 5, 7);
        assertThat(position(reading.frame(), 0)).containsExactly(0.5, 0.25, 0.125);
        assertThat(reading.frame().cell()).isEqualTo(Cell.of(Lattice.box(5, 6, 7)));
    }

    @Test
    void pbcOverridesTheLattice() {
        assertThat(EXTENDED_XYZ
                        .replace("T T T", "F F F")
                        .read(directory)
                        .frame()
                        .cell())
                .isEqualTo(Cell.OPEN);
        assertThat(EXTENDED_XYZ
                        .replace("pbc=\"T T T\"", "")
                        .read(directory)
                        .frame()
                        .cell()
                        .periodic())
                .isTrue();
    }

    @Test
    void takesAnUnnamedFifthColumnAsTheCharge() {
        for (String comment : List.of("Lattice=\"5 0 0 0 5 0 0 0 5\"", "", "2 ions")) {
            Reading reading = Sample.of("a.xyz", "2\n" + comment + "\nNa 0 0 0 1\nCl 2 0 0 -1\n")
                    .read(directory);
            assertThat(reading.moments(1)).containsExactly(-1);
            assertThat(reading.warnings()).singleElement().asString().contains("the fifth column");
        }
    }

    @Test
    void warnsOfAMisspeltColumnAndOfACutNumber() {
        assertThat(EXTENDED_XYZ.replace("dipole", "dipol").read(directory).warnings())
                .singleElement()
                .asString()
                .contains("did you mean dipole?");
        assertThat(EXTENDED_XYZ
                        .replace("-0.400 0.125\n", "-0.400 0.1")
                        .read(directory)
                        .warnings())
                .singleElement()
                .asString()
                .contains("is it truncated?");
    }

    @Test
    void givesANewTopologyOnlyWhenTheMomentsChange() {
        Sample moved = EXTENDED_XYZ.replace("3.000", "3.500");
        List<Frame> frames = EXTENDED_XYZ
                .then(moved)
                .then(moved.replace("0.750", "0.500"))
                .read(directory)
                .frames();
        assertThat(frames.get(1).topology()).isSameAs(frames.get(0).topology());
        assertThat(frames).map(frame -> position(frame, 1)[0]).containsExactly(3.0, 3.5, 3.5);
        assertThat(frames)
                .map(frame -> frame.topology().terms().get(0).moment(0, 0))
                .containsExactly(0.75, 0.75, 0.5);
    }

    @Test
    void reportsProgressThroughALongFile() {
        InputFiles files =
                Sample.of("a.xyz", EXTENDED_XYZ.coordinates().repeat(3000)).write(directory);
        try (SystemReader reader = SystemReader.open(files)) {
            for (int frame = 0; frame < 3000; frame++) {
                assertThat(reader.progress()).isCloseTo(frame / 3000.0, within(0.15));
                assertThat(reader.next()).isNotNull();
            }
            assertThat(reader.next()).isNull();
            assertThat(reader.progress()).isEqualTo(1);
        }
    }

    @Test
    void readsFusedPqrColumns() {
        Reading reading = Sample.of("a.pqr", """
                        HETATM10001  O   WAT A1001    -145.751-100.4061012.250 -0.8340 1.5000
                        ATOM      2  H1  WAT A1001B   1000.1252000.2503000.500  0.4170 1.0000  H
                        ATOM 3 NA NA 2 0 0 2.5 1 1
                        """).read(directory);
        assertThat(position(reading.frame(), 0)).containsExactly(-145.751, -100.406, 1012.25);
        assertThat(position(reading.frame(), 1)).containsExactly(1000.125, 2000.25, 3000.5);
        assertThat(position(reading.frame(), 2)).containsExactly(0, 0, 2.5);
        assertThat(reading.moments(1)).containsExactly(0.417);
        assertThat(reading.frame().cell()).isEqualTo(Cell.OPEN);
    }

    @Test
    void readsPqrCellsAndModels() {
        Sample model = PQR.replace("END", "ENDMDL").replace("REMARK", "MODEL 1\nREMARK");
        List<Frame> frames =
                model.then(model.replace("21.000", "23.000")).read(directory).frames();
        assertThat(frames).map(frame -> frame.cell().lattice().length(1)).containsExactly(21.0, 23.0);
        assertThat(frames.get(0).cell().lattice().vector(2, 0)).isCloseTo(-22 * 0.173648178, within(1e-7));
        assertThat(PQR.replace("20.000   21.000   22.000", "1.000 1.000 1.000")
                        .read(directory)
                        .frame()
                        .cell())
                .isEqualTo(Cell.OPEN);
        assertThat(PQR.replace("P 1 ", "P 21 ").read(directory).warnings()).hasSize(1);
    }

    @Test
    void readsThePapersPair() {
        Reading reading = PAPER.replace("0.02 0.01 -0.4 -0.03 0.02 -0.03", "0.02\n9 -0.4 -0.03\n9 9")
                .replace("10.0 10.0 10.0 90.0 90.0 90.0", "anything")
                .read(directory);
        assertThat(reading.moments(0))
                .containsExactly(new double[] {-0.5, 0.1, -0.2, 0.3, 0.3, -0.4, 0.1, 0.01, 0.02, -0.03}, within(1e-16));
        assertThat(reading.frame().cell()).isEqualTo(Cell.of(Lattice.box(10, 10, 10)));
        assertThat(reading.topology().coulomb()).isEqualTo(332.063714);
        assertThat(reading.files()).hasSize(2);
    }
}
