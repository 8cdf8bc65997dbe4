package org.ankh.io;

import static org.ankh.io.Sample.EXTENDED_XYZ;
import static org.ankh.io.Sample.PAPER;
import static org.ankh.io.Sample.PQR;
import static org.ankh.io.Sample.TINKER;
import static org.ankh.io.TinkerReaderTest.BOXLESS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Random;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.InputException;
import org.ankh.solver.Polarization;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad input is refused with its file, its line and the cause. */
class RefusalsTest {
    @TempDir
    Path directory;

    private void refuses(Sample sample, String... parts) {
        assertThatThrownBy(() -> sample.read(directory))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(parts);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "chgpen 2 1.0 4.0",
                "chgpen -1 1.0 4.0",
                "bndcflux 2 1 0.1",
                "angcflux 2 1 2 0.1 0.1 0 0",
                "exchpol 3 1 1 1 1",
                "emtp",
                "mlpot EMBEDDING",
                "gkterm true",
                "use-dipoles false",
                "rotate-multipoles false",
                "lambdadyn\nligand 4",
                "external-field 0 0 1",
                "solvate GK",
                "rxnfieldterm",
                "chg-buffer 0.05\ncharge 1 1",
                "neighbor-groups\ncharge 1 1",
                "forcefield MMFF94",
                "smoothing DEM"
            })
    void unsupportedPhysics(String line) {
        refuses(TINKER.withKey(line), "a.key, line 3: " + line.split("\\s")[0] + " is not supported");
    }

    @ParameterizedTest
    @ValueSource(strings = {"polarization OPT3", "polarization TCG", "polar-alg 3"})
    void approximatePolarizationUnlessAnotherIsChosen(String line) {
        double mutual = Inputs.energy(TINKER.write(directory).system());
        try (SystemFile file =
                SystemFile.open(TINKER.withKey(line).write(directory).system())) {
            assertThatThrownBy(() -> Inputs.exact(file))
                    .hasMessageContaining("a.key, line 3: " + line.split(" ", 2)[0] + " is not supported");
            assertThat(Inputs.compute(file, Inputs.ewald().polarization(Polarization.MUTUAL))
                            .energy())
                    .isEqualTo(mutual);
        }
    }

    @Test
    void penetrationGoesByClass() {
        refuses(TINKER.replace("atom 3 3", "chgpen 7 1 4\natom 3 7"), "model.prm, line 5: chgpen", "penetration");
    }

    @Test
    void countsThatTheFileDoesNotBearOut() {
        refuses(TINKER.replace("4  Water", "2000000000"), "a.xyz, line 6", "ends after 4 of the 2000000000 atoms");
        refuses(TINKER.replace("4  Water", "99999999999"), "a.xyz, line 1: the atom count is '99999999999'");
        refuses(TINKER.replace("4  Water", "3"), "a.xyz, line 6: the file goes on after the 3 atoms");
        refuses(TINKER.replace("4  Water", "0"), "line 1", "at least one atom");
        refuses(EXTENDED_XYZ.replace("2\n", "2000000000\n"), "line 4", "truncated");
        refuses(EXTENDED_XYZ.replace("2\n", "1\n"), "line 4: the file goes on");
        refuses(PAPER.replace(" 0.0\n", "\n"), "a.moments, line 3: the file ends before");
        refuses(PAPER.replace(" 0.0\n", " 0.0 0.0\n"), "a.moments, line 3", "more than 13");
    }

    @Test
    void truncatedRecords() {
        refuses(TINKER.replace("-0.750000     3\n", ""), "a.xyz, line 6: the line ends before the z coordinate");
        refuses(TINKER.withKey("multipole 3 1.0\n0 0 0"), "a.key, line 4", "before the multipole record is complete");
        refuses(TINKER.replace("    0.30\n", ""), "model.prm, line 8", "is a line missing?");
        refuses(PQR.replace(" 1.2000", ""), "a.pqr, line 5", "five numbers");
        refuses(PQR.replace("END\n", "HETA"), "a.pqr, line 6: the record 'HETA' is truncated");
        refuses(PQR.replace("END\n", "").replace("REMARK", "MODEL"), "ends before ENDMDL");
        refuses(EXTENDED_XYZ.replace(" 0.300", ""), "line 3: the line has 7 columns, but Properties describes 8");
        refuses(Sample.of("a.xyz", " \n"), "a.xyz: the file is empty");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "-Infinity", "1e999", "1e200", "********"})
    void numbersThatAreNotFinite(String bad) {
        refuses(TINKER.replace("4.250000", bad), "a.xyz, line 6: the x coordinate is '" + bad);
        refuses(TINKER.replace("13.000000", bad), "a.xyz, line 2", bad);
        refuses(TINKER.replace("-2 -0.50", "-2 " + bad), "model.prm, line 6: the charge is '" + bad);
        refuses(TINKER.replace("0.12 0.20", "0.12 " + bad), "model.prm, line 23", bad);
        refuses(TINKER.replace("332.0", bad), "model.prm, line 1", bad);
        refuses(EXTENDED_XYZ.replace("-0.750", bad), "a.extxyz, line 4: the charge is '" + bad);
        refuses(PQR.replace("4.250", bad), "a.pqr, line 5: the x coordinate is '" + bad);
        refuses(PAPER.replace("-0.4", bad), "a.moments, line 2", bad);
    }

    @Test
    void coincidentAtoms() {
        String first = "1.000000   -2.000000   -3.000000";
        String last = "4.250000   -4.500000   -0.750000";
        refuses(TINKER.replace(last, first), "a.xyz, line 6: atom 4 coincides with atom 1 on line 3");
        refuses(TINKER.replace(last, "13 -15 1397.000001"), "line 6", "a periodic image of atom 1 on line 3");
        refuses(TINKER.then(TINKER.replace(last, first)), "line 12: atom 4 coincides with atom 1 on line 9");
    }

    @Test
    void coincidenceIsFoundWhereverItFallsAmongTheBins() {
        Random random = new Random(5);
        for (int trial = 0; trial < 400; trial++) {
            double[] at = random.doubles(3, -1e6, 1e6).toArray();
            double[] step = random.doubles(3, -0.0011, 0.0011).toArray();
            boolean periodic = trial % 2 == 0;
            double[] image = periodic ? new double[] {3 - 2 * 40, -2 * 4, 0} : new double[3];
            String head = "2\n" + (periodic ? "Lattice=\"3 0 0 40 4 0 1 1 5\"" : "") + "\nX " + at[0] + " " + at[1]
                    + " " + at[2] + " 1\nX " + (at[0] + image[0] + step[0]) + " " + (at[1] + image[1] + step[1]) + " ";
            refuses(Sample.of("a.extxyz", head + (at[2] + step[2]) + " -1\n"), "line 4", "atom 1 on line 3");
            Sample apart = Sample.of("a.extxyz", head + (at[2] + 0.003) + " -1\n");
            assertThat(apart.read(directory).topology().atoms()).isEqualTo(2);
        }
    }

    @Test
    void badCells() {
        refuses(TINKER.replace("13.000000", "0.0"), "a.xyz, line 2: the cell is flat");
        refuses(TINKER.replace("90.000000", "120.0"), "a.xyz, line 2: the cell is flat");
        refuses(BOXLESS.withKey("a-axis -5"), "a.key, line 3: the cell is flat");
        refuses(BOXLESS.withKey("a-axis 18,6"), "a.key, line 3", "write decimals with a point");
        refuses(BOXLESS.withKey("octahedron"), "a.key, line 3", "no a-axis");
        refuses(BOXLESS, "a.key, line 2: ewald needs a box");
        refuses(EXTENDED_XYZ.replace("0.0 0.0 7.0", "10.0 8.0 0.0"), "a.extxyz, line 2: the cell is flat");
        refuses(EXTENDED_XYZ.replace("7.0\"", "0.0001\""), "a.extxyz, line 2: the cell is flat");
        refuses(EXTENDED_XYZ.replace("T T T", "T F F"), "a.extxyz, line 2", "only one direction");
        refuses(EXTENDED_XYZ.replace("Lattice", "Vectors"), "line 2: pbc is true but there is no Lattice");
        refuses(PQR.replace("100.00", "180.00"), "a.pqr, line 2: the cell is flat");
    }

    @Test
    void missingParameters() {
        refuses(Sample.of("b.xyz", TINKER.coordinates()), "neither b.key nor tinker.key");
        refuses(TINKER.replace("model", "absent"), "a.key, line 1: the parameter file 'absent'");
        refuses(TINKER.replace("atom 3 3", "atom 4 4"), "a.xyz, line 6: atom 4 has the unknown type 3");
        refuses(
                TINKER.with("model.prm", "atom 1\natom 2\natom 3"),
                "a.xyz, line 3: atom 1 has missing parameters",
                "a.key");
        refuses(TINKER.with("model.prm", "atom 1\natom 2\natom 3\ndipole 2 1 1.0"), "line 4", "bond dipoles");
        refuses(EXTENDED_XYZ.replace("charge:R:1:dipole", "mass:R:1:forces"), "line 2: Properties has no charge");
        refuses(Sample.of("a.xyz", "1\nLattice=\"5 0 0 0 5 0 0 0 5\"\nX 0 0 0"), "line 3", "without Properties");
    }

    @Test
    void brokenBonds() {
        refuses(TINKER.replace("1     2     3", "1     2"), "line 5: atom 3 has a bond to atom 1, which does not");
        refuses(TINKER.replace("1     2     3", "1 2 3 9"), "line 3: atom 1 has a bond to label 9");
        refuses(TINKER.replace("1     2     3", "1 1 2 3"), "line 3: atom 1 has a bond to itself");
        refuses(TINKER.replace("1     2     3", "1 2 2 3"), "line 3: atom 1 lists its bond to atom 2 twice");
        refuses(TINKER.replace("4  Na", "2  Na"), "line 6: atom 4 has the same label as atom 2 on line 4");
        refuses(TINKER.withKey("polarize 2 0.5 0.39"), "line 3: atom 1 is in a one-sided polarization group");
        refuses(TINKER.withKey("multipole -1 2 7 0.5"), "a.key, line 3: frame atom 7 does not exist");
    }

    @Test
    void framesThatDifferFromTheFirst() {
        refuses(TINKER.then(TINKER.replace("4  Water", "5")), "line 7: this frame has 5 atoms, but the first has 4");
        refuses(TINKER.then(TINKER.replace("0     3\n", "0     2\n")), "line 12: atom 4 has another type");
        refuses(TINKER.then(BOXLESS), "line 8: this frame lacks the box line");
        Sample open = BOXLESS.replace("ewald", "");
        refuses(open.then(TINKER), "line 6: this frame has a cell, unlike the first");
    }

    @Test
    void filesOfOtherKinds() {
        refuses(Sample.of("a.prm", TINKER.files().get("model.prm")), "line 1: the file starts with 'electric'");
        refuses(Sample.of("a.gro", "Protein in water\n3\n"), "line 1: the file starts with 'Protein'");
        refuses(Sample.of("a.dcd", "CORD\0\0\0"), "binary data");
        refuses(Sample.of("a.xyz", "1".repeat(3_000_000)), "line 1: the line has more than");
        assertThatThrownBy(() -> Reading.of(InputFiles.of(directory))).hasMessageEndingWith("is a directory");
        assertThatThrownBy(() -> Reading.of(InputFiles.of(directory.resolve("b.xyz"))))
                .hasMessageEndingWith("b.xyz: no such file");
    }
}
