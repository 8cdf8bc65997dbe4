package org.ankh.io;

import static org.ankh.io.Sample.TINKER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.Partners;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Polarization;
import org.ankh.testing.Dampings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TinkerReaderTest {
    static final Sample BOXLESS =
            TINKER.replace("    12.000000   13.000000   14.000000   90.000000   90.000000   90.000000\n", "");

    private static final String ZERO_ROWS = "\n0 0 0\n0\n0 0\n0 0 0";

    @TempDir
    Path directory;

    private Lattice lattice(Sample sample) {
        return sample.read(directory).frame().cell().lattice();
    }

    @Test
    void convertsMomentsToAngstroms() {
        Reading reading = TINKER.read(directory);
        double d = 0.529177210544;
        double q = d * d / 3;
        double[] expected = {-0.5, 0, -0.01 * d, 0.1 * d, 0.3 * q, -0.4 * q, 0.1 * q, 0.01 * q, 0.02 * q, -0.03 * q};
        assertThat(reading.moments(0)).containsExactly(expected, within(1e-16));
        assertThat(reading.term().frame(0)).isEqualTo(LocalFrame.BISECTOR);
        assertThat(reading.files())
                .map(path -> path.getFileName().toString())
                .containsExactly("a.xyz", "model.prm", "a.key");
    }

    @Test
    void theKeyOverridesTheParameterFile() {
        Reading reading = TINKER.withKey("ELECTRIC 300\ndielectric 1.5 trailing words\nMpole_13_Scale 2\n"
                        + "multipole 3 0.7" + ZERO_ROWS + "\nmultipole 3 0.9" + ZERO_ROWS
                        + "\nmultipole -2 1 4 0.3" + ZERO_ROWS + "\newald-boundary\npolarization direct")
                .read(directory);
        assertThat(reading.topology().coulomb()).isEqualTo(200);
        Partners<PairScales> partners = reading.topology().partners();
        assertThat(partners.scales(partners.links().find(1, 2, LatticeShift.NONE))
                        .multipole())
                .isEqualTo(0.5);
        assertThat(reading.moments(3)[0]).isEqualTo(0.7);
        assertThat(reading.moments(1)[0]).isEqualTo(0.3);
        assertThat(reading.moments(2)[0]).isEqualTo(0.25);
        assertThat(reading.topology().vacuumSurface()).isTrue();
        assertThat(reading.topology().polarization().mode()).isEqualTo(Polarization.DIRECT);
    }

    @ParameterizedTest
    @CsvSource({
        "verbose, 2, MUTUAL",
        "chargeterm none, 1, MUTUAL",
        "chargeterm only, 1, NONE",
        "polarizeterm only, 0, MUTUAL",
        "polarizeterm none, 2, NONE",
        "vdwterm none, 2, MUTUAL",
        "vdwterm only, 0, NONE",
        "nonbondterm only, 2, MUTUAL",
        "nonbondterm none, 0, NONE",
        "bondterm only;multipoleterm, 1, NONE"
    })
    void switchesTerms(String lines, int terms, Polarization mode) {
        Reading reading =
                TINKER.withKey("charge -4 1.0\n" + lines.replace(';', '\n')).read(directory);
        assertThat(reading.topology().terms()).hasSize(terms);
        assertThat(reading.topology().polarization().mode()).isEqualTo(mode);
    }

    @ParameterizedTest
    @CsvSource({"0.8 2, 0, 0", "0.8 0.3 2, 0.3, 0", "0.8 0.3 0.7 2, 0.3, 0.7", "0.8 0 0.7 2 9, 0, 0.7", "1 1.0 2, 1, 0"
    })
    void tellsDampingFromGroupPartners(String values, double thole, double direct) {
        PolarizationModel polarization = TINKER.withKey("polarize 1 " + values + "\npolpair 3 1 0.11")
                .read(directory)
                .topology()
                .polarization();

        assertThat(Dampings.between(polarization, 0, 0)).isEqualTo(new Damping(thole, direct));
        assertThat(Dampings.between(polarization, 0, 3)).isEqualTo(new Damping(0.11, 0));
    }

    @Test
    void buildsEveryShapeOfCell() {
        assertThat(lattice(TINKER.withKey("a-axis 50"))).isEqualTo(Lattice.box(12, 13, 14));
        assertThat(lattice(BOXLESS.withKey("x-axis 20\nc-axis 30"))).isEqualTo(Lattice.box(20, 30, 30));
        assertThat(lattice(BOXLESS.replace("sodium\n", "sodium\n15\n"))).isEqualTo(Lattice.box(15, 15, 15));
        assertThat(lattice(TINKER.withKey("octahedron")).volume()).isCloseTo(1728 / 2.0, within(1e-9));
        assertThat(lattice(TINKER.withKey("dodecahedron")).volume()).isCloseTo(1728 / Math.sqrt(2), within(1e-9));
        Lattice skewed = lattice(BOXLESS.withKey("a-axis 20\nalpha 105\nbeta 110\ngamma 80"));
        assertThat(Math.toDegrees(Math.acos(skewed.metric(1, 2) / 400))).isCloseTo(105, within(1e-9));
        assertThat(Math.toDegrees(Math.acos(skewed.metric(0, 2) / 400))).isCloseTo(110, within(1e-9));
        assertThat(Math.toDegrees(Math.acos(skewed.metric(0, 1) / 400))).isCloseTo(80, within(1e-9));
        assertThat(BOXLESS.replace("ewald", "").read(directory).frame().cell()).isEqualTo(Cell.OPEN);
    }

    @Test
    void streamsArchivesAndJoinsEachFrame() {
        Sample split = TINKER.replace("12.000000", "12.500000").replace(" 1.960000", " 12501.960000");
        Reading reading = TINKER.then(split).read(directory);
        Frame second = reading.frames().get(1);
        assertThat(second.cell().lattice()).isEqualTo(Lattice.box(12.5, 13, 14));
        assertThat(second.positions().column(0)[1]).isCloseTo(1.96, within(1e-9));
        assertThat(second.topology()).isSameAs(reading.topology());
        Sample keyed = BOXLESS.withKey("a-axis 20");
        assertThat(keyed.then(keyed).read(directory).frames())
                .map(Frame::cell)
                .containsExactly(Cell.of(Lattice.box(20, 20, 20)), Cell.of(Lattice.box(20, 20, 20)));
    }

    @Test
    void renumbersLabelsInFileOrder() {
        Sample relabelled = TINKER.with("a.xyz", """
                4
                12 13 14
                70 O 1 -2 -3 1 9 500 0 0
                500 H 1.96 -2 -3 2 70
                9 H 0.76 -1.07 -3 2 70
                1 Na 4.25 -4.5 -0.75 3 an ion
                """);
        assertThat(relabelled.read(directory).values())
                .isEqualTo(TINKER.read(directory).values());
    }

    @Test
    void partsFullColumns() {
        int atoms = 100_002;
        StringBuilder text = new StringBuilder(atoms + "\n");
        for (int atom = 1; atom <= atoms; atom++) {
            int partner = atom % 2 == 0 ? atom - 1 : atom + 1;
            text.append(String.format(
                    Locale.ROOT,
                    "%6d  Na+%12.6f%12.6f%12.6f%6d%6d%n",
                    atom,
                    -1000.5,
                    10_000.25,
                    0.5 * atom,
                    3,
                    partner));
        }
        Reading reading =
                TINKER.replace("ewald", "").with("a.xyz", text.toString()).read(directory);
        for (int axis = 0; axis < 3; axis++) {
            assertThat(reading.frame().positions().column(axis)[atoms - 1])
                    .isEqualTo(new double[] {-1000.5, 10_000.25, 50_001}[axis]);
        }
        assertThat(reading.topology().partners().links().atom(atoms - 1)).isEqualTo(atoms - 2);
    }

    @Test
    void findsFilesAsTinkerDoes() throws IOException {
        String key = "ewald\nparameters ../force fields/model\n";
        Sample.of(
                        "real/run/b.xyz_2",
                        TINKER.coordinates(),
                        "real/run/tinker.key",
                        "parameters none",
                        "real/run/tinker.key_2",
                        key,
                        "real/run/tinker.key_4",
                        "parameters none",
                        "real/force fields/model.prm",
                        TINKER.files().get("model.prm"))
                .write(directory);
        Path link = Files.createSymbolicLink(directory.resolve("link"), directory.resolve("real/run"));
        assertThat(Reading.of(InputFiles.of(link.resolve("b.xyz_2"))).values())
                .isEqualTo(TINKER.read(directory).values());

        Files.writeString(directory.resolve("other.key"), "parameters \"model.prm\" in quotes\nelectric 1");
        InputFiles named = new InputFiles(link.resolve("b.xyz_2"), directory.resolve("other"), null, null, false);
        assertThat(Reading.of(named).topology().coulomb()).isEqualTo(1);
    }

    @Test
    void skipsProseAndRecordsForAbsentAtoms() {
        String extra = "Charge penetration is absent.\nMultipole values are fitted.\nPolarization is mutual.\n"
                + "group of authors\nchgpen 7 1.0 4.0\nbndcflux 1 3 0.1\nchg-buffer 0.0\na-axis 99\n";
        Sample sample = TINKER.replace("electric", extra + "electric").withKey("rxnfieldterm none");
        Reading reading = sample.read(directory);
        assertThat(reading.notices()).isEmpty();
        assertThat(reading.values()).isEqualTo(TINKER.read(directory).values());
    }

    @Test
    void keepsAllZeroMultipoles() {
        Reading reading = TINKER.withKey("multipole 1 -2 -2 0" + ZERO_ROWS + "\nmultipole 2 1 2 0" + ZERO_ROWS
                        + "\nmultipole 3 0" + ZERO_ROWS)
                .read(directory);
        assertThat(reading.term().kind()).isEqualTo(Moments.CHARGES);
        assertThat(reading.term().vanishes()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "polarisation direct, did you mean polarization?",
        "dielectirc 2, did you mean dielectric?",
        "mpole14scale 0.4, did you mean mpole-14-scale?",
        "a-axis=20, did you mean a-axis?",
        "edwald, did you mean ewald?",
        "octohedron, did you mean octahedron?",
        "a-axis 20;x-axis 30, line 4: x-axis repeats the box keyword on line 3",
        "parameters absent, 'absent' is neither beside the key",
        "ewald-boundary tinfoil, selects vacuum whatever follows",
        "charge 1 -0.8, line 4: atom 2 of type 2 has no charge record",
        "charge -9 1.0, there is no atom 9",
        "dipole 1 2 1.5 0.5, bond dipoles",
        "vdwterm only, every electrostatic term is switched off"
    })
    void warns(String lines, String warning) {
        assertThat(TINKER.withKey(lines.replace(';', '\n')).read(directory).warnings())
                .singleElement()
                .asString()
                .contains(warning);
    }

    @Test
    void passesOverOtherKeywordsInSilence() {
        Sample sample = TINKER.withKey("dewald\nvdw-14-scale 2\newald-cutoff 7\npolar-eps 0.01\n#ewalt\n!octahedron");
        assertThat(sample.read(directory).notices()).isEmpty();
        assertThat(TINKER.replace("ewald", "").read(directory).notices())
                .singleElement()
                .matches(notice -> !notice.warning() && notice.text().contains("full lattice sum"));
    }
}
