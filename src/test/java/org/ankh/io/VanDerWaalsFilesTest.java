package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ankh.io.frame.InputFiles;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.Polarization;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The van der Waals term of Tinker's and OpenMM's files, against what each program gives for them. */
@Tag("slow")
class VanDerWaalsFilesTest {
    @TempDir
    Path directory;

    static Stream<String> tinkerCases() {
        return Inputs.text("tinker/van-der-waals.expected").lines();
    }

    static Stream<String> openMmCases() {
        return Inputs.text("openmm/van-der-waals.expected").lines();
    }

    /** The mixture under a key whose lines are separated by semicolons. */
    static InputFiles tinker(Path directory, String key) {
        return Sample.of(
                        "a.xyz", Inputs.text("tinker/mixture.xyz"),
                        "a.prm", Inputs.text("tinker/mixture.prm"),
                        "a.key", key.replace("; ", "\n"))
                .write(directory);
    }

    /** A System after edits of its text, which are written OLD>NEW and separated by semicolons. */
    static InputFiles openMm(Path directory, String name, String edits) {
        String xml = Inputs.text("openmm/" + name + ".xml.gz");
        for (String edit : edits.isEmpty() ? List.<String>of() : List.of(edits.split(";", -1))) {
            String[] sides = edit.split(">", 2);
            assertThat(xml).contains(sides[0]);
            xml = xml.replace(sides[0], sides[1]);
        }
        String state = Inputs.text("openmm/state.xml.gz").replace("<Parameters ", "<Parameters AmoebaVdwLambda='.6' ");
        return Inputs.pair(
                Inputs.write(directory.resolve("s.xml"), xml), Inputs.write(directory.resolve("state.xml"), state));
    }

    private static SystemFile open(InputFiles files, boolean vanDerWaals) {
        SystemFile.Reader reader = SystemFile.reader(files.system()).coordinates(files.coordinates());
        return (vanDerWaals ? reader.term("van_der_waals") : reader).open();
    }

    private static ForceFieldResult compute(InputFiles files, boolean vanDerWaals) {
        try (SystemFile file = open(files, vanDerWaals)) {
            return Inputs.compute(file, Inputs.ewald().polarization(Polarization.NONE));
        }
    }

    private static double[] numbers(String text, double factor) {
        return Arrays.stream(text.split(" "))
                .mapToDouble(word -> factor * Double.parseDouble(word))
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("tinkerCases")
    void matchesTinker(String line) {
        String[] parts = line.split(" \\| ", -1);
        ForceFieldResult result = compute(tinker(directory, parts[0]), true);
        assertThat(result.energy()).isCloseTo(Double.parseDouble(parts[1]), within(1e-6));
        assertThat(Arrays.copyOf(result.forces(), 12)).containsExactly(numbers(parts[2], -1), within(1e-5));
    }

    /** OpenMM integrates the tail of a CustomNonbondedForce only to 1e-5 of its value, which is 8 kcal/mol. */
    @ParameterizedTest
    @MethodSource("openMmCases")
    void matchesOpenMm(String line) {
        String[] parts = line.split(" \\| ", -1);
        InputFiles files = openMm(directory, parts[0], parts[1]);
        ForceFieldResult with = compute(files, true);
        ForceFieldResult without = compute(files, false);
        assertThat(with.energy() - without.energy()).isCloseTo(Double.parseDouble(parts[2]), within(1e-4));
        double[] forces = new double[12];
        Arrays.setAll(forces, i -> with.forces()[i] - without.forces()[i]);
        assertThat(forces).containsExactly(numbers(parts[3], 1), within(1e-4));
    }

    @Test
    void anAmoebaVdwForceMayStandAlone() {
        String line = openMmCases()
                .filter(text -> text.startsWith("amoeba |  |"))
                .findAny()
                .orElseThrow();
        InputFiles files = openMm(directory, "amoeba", "type=\"AmoebaMultipoleForce\">type=\"RMSDForce\"");
        assertThat(compute(files, true).energy())
                .isCloseTo(Double.parseDouble(line.split(" \\| ", -1)[2]), within(1e-4));
        assertThatThrownBy(() -> open(files, false)).hasMessageContaining("no NonbondedForce");
    }

    private static void assertRefusedOnlyIfAskedFor(InputFiles files, String cause) {
        assertThatThrownBy(() -> open(files, true)).hasMessageContaining(cause);
        open(files, false).close();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "vdwtype BUCKINGHAM | a.key, line 1: vdwtype 'BUCKINGHAM' is not supported",
                "vdwtype MM3-HBOND | vdwtype 'MM3-HBOND' is not supported",
                "radiusrule MMFF94 | radiusrule 'MMFF94' is not supported",
                "vdw 3 1.7 | a.key, line 1: the line ends before the well depth",
                "vdw-cutoff nine | a.key, line 1: the value of vdw-cutoff",
                "vdwindex type | a.xyz, line 6: atom 5 of type 6 has no van der Waals parameters",
                "atom 5 9 | of type 5 has no van der Waals parameters: no vdw record for its class 9",
                "a-axis 30; vdw-taper 10; vdw-correction | line 3: vdw-correction needs a taper",
                "inactive 1 21 | line 1: inactive is not supported",
                "group 1 1; group 2 21; group-select 1 2 0 | line 3: group-select is not supported"
            })
    void refusesTinkersOtherForms(String key, String cause) {
        assertRefusedOnlyIfAskedFor(tinker(directory, key + "; charge 5 1"), cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "amber | method=\"4\">method=\"5\" | LJPME is not supported",
                "amber | \"CMMotionRemover\" version>\"GayBerneForce\" version | 'GayBerneForce' is not supported",
                "charmm | /r^12 >*exp(-r) | is not a Lennard-Jones well",
                "charmm | /r^6>/r^6 - 1/r^4 | is not a Lennard-Jones well",
                "charmm | (sigma/r)^12>(sigma/r)^9 | not part of a Lennard-Jones well",
                "charmm | eps=\"0\" q=\".09\">eps=\"1\" q=\".09\" | in two forces",
                "charmm | <Exclusion p1=\"1\" p2=\"5\"><Exclusion p1=\"1\" p2=\"200\" | beside that of Custom",
                "amoeba | method=\"1\" n>method=\"0\" n | only one of AmoebaVdwForce and the electrostatics",
                "amoeba | \"HHG\">\"OTHER\" | 'other'"
            })
    void refusesOpenMmsOtherForms(String name, String edits, String cause) {
        assertRefusedOnlyIfAskedFor(openMm(directory, name, edits), cause);
    }

    @Test
    void groupsOfWaterMatterOnlyIfTheCutoffReachesAMoleculesOwnImages() {
        Sample water = Sample.TINKER.withKey("vdw 1 1.7 0.1\nvdw 2 1.3 0.01\nvdw 3 1.5 0.2\nvdw-cutoff 4.9");
        double plain = compute(water.write(directory), true).energy();
        assertThat(compute(water.withKey("group-molecule").write(directory), true)
                        .energy())
                .isEqualTo(plain);
        assertRefusedOnlyIfAskedFor(
                water.withKey("group-molecule\nvdw-cutoff 11.5").write(directory), "group-molecule is not supported");
    }

    @Test
    void aTermThatIsSwitchedOffIsZeroAndAFormatWithoutItIsRefused() {
        for (String off : List.of("vdwterm none", "chargeterm only")) {
            InputFiles files = tinker(directory, "charge 5 1; vdwtype buckingham; " + off);
            assertThat(compute(files, true).energy())
                    .isEqualTo(compute(files, false).energy());
            try (SystemFile file = open(files, true)) {
                assertThat(file.notices()).anyMatch(notice -> notice.contains("van der Waals term is switched off"));
            }
        }
        assertRefusedOnlyIfAskedFor(Sample.PQR.write(directory), "has no van der Waals parameters");
    }
}
