package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.Polarization;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A solvated peptide in each family, against what OpenMM's reference platform gives for it. */
class OpenMmTest {
    private static final Path PDB = Inputs.of("openmm/peptide.pdb");
    private static final Path STATE = Inputs.of("openmm/state.xml.gz");

    @TempDir
    Path directory;

    /** OpenMM's PME has splines of order 5 only, which limits its forces on quadrupoles. */
    @ParameterizedTest
    @CsvSource({
        "amber, true, 3e-4",
        "charmm, true, 3e-4",
        "amoeba, true, 2e-3",
        "amoeba-open, false, 2e-5",
        "window, false, 2e-5"
    })
    void matchesEnergyAndForces(String name, boolean periodic, double forceError) {
        double[] expected = Arrays.stream(
                        Inputs.text("openmm/" + name + ".expected").split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Path system = Inputs.of("openmm/" + name + ".xml.gz");
        try (SystemFile file = SystemFile.reader(system)
                .coordinates(periodic ? inItsCell() : STATE)
                .open()) {
            ForceFieldResult result = Inputs.exact(file);
            assertThat(file.box().periodic()).isEqualTo(periodic);
            assertThat(file.notices()).noneMatch(text -> text.startsWith("warning"));
            assertThat(result.energy()).isCloseTo(expected[0], within(2e-7 * -expected[0]));
            assertThat(result.forces())
                    .containsExactly(Arrays.copyOfRange(expected, 1, expected.length), within(forceError));
        }
    }

    /** The PDB file without its CRYST1, whose rounding would change the cell. */
    private Path inItsCell() {
        return Inputs.write(
                directory.resolve("a.pdb"), Inputs.text("openmm/peptide.pdb").replace("CRYST1", "REMARK"));
    }

    @Test
    void takesTheCellOfTheCoordinates() {
        Path system = Inputs.of("openmm/amber.xml.gz");
        assertThat(Reading.of(Inputs.pair(system, PDB)).frame().cell().lattice().length(1))
                .isCloseTo(15.133, within(1e-9));
        assertThat(Reading.of(Inputs.pair(system, STATE))
                        .frame()
                        .cell()
                        .lattice()
                        .vector(2, 0))
                .isCloseTo(-3, within(1e-9));
    }

    private void refuses(String name, String text, String replacement, String cause) {
        String xml = Inputs.text("openmm/" + name + ".xml.gz");
        assertThat(xml).contains(text);
        Path system = Inputs.write(directory.resolve("s.xml"), xml.replace(text, replacement));
        assertThatThrownBy(() -> Reading.of(Inputs.pair(system, PDB)))
                .hasMessageMatching("(?s).*s\\.xml, line \\d+: .*")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DrudeForce",
                "HippoNonbondedForce",
                "GBSAOBCForce",
                "CustomGBForce",
                "AmoebaGeneralizedKirkwoodForce"
            })
    void refusesOtherElectrostaticsByName(String force) {
        refuses("amber", "type=\"CMMotionRemover\"", "type=\"" + force + "\"", "'" + force + "' is not supported");
    }

    @Test
    void refusesWhatIsNotComputed() {
        refuses("amber", "method=\"4\"", "method=\"2\"", "CutoffPeriodic is not supported");
        refuses("amber", "includeDirectSpace=\"1\"", "includeDirectSpace=\"0\"", "includeDirectSpace");
        refuses(
                "amber",
                "</Forces>",
                "<Force type=\"CustomCVForce\"><V><Force type=\"NonbondedForce\"/></V></Force></Forces>",
                "nested");
        refuses("amber", "type=\"NonbondedForce\"", "type=\"RMSDForce\"", "no NonbondedForce");
    }

    @Test
    void extrapolatedPolarizationIsRefusedUnlessAnotherIsChosen() {
        String xml =
                Inputs.text("openmm/amoeba-open.xml.gz").replace("polarizationType=\"1\"", "polarizationType=\"2\"");
        try (SystemFile file = SystemFile.reader(Inputs.write(directory.resolve("s.xml"), xml))
                .coordinates(STATE)
                .open()) {
            assertThatThrownBy(() -> Inputs.exact(file))
                    .hasMessageContainingAll("s.xml, line ", "Extrapolated polarization", "--polarization");
            double direct = Double.parseDouble(
                    Inputs.text("openmm/amoeba-open.expected").split("\n", 2)[0]);
            assertThat(Inputs.compute(file, Inputs.ewald().polarization(Polarization.DIRECT))
                            .energy())
                    .isCloseTo(direct, within(2e-7 * -direct));
        }
    }

    @Test
    void refusesDamage() {
        refuses("amber", "</System>", "", "truncated or malformed");
        refuses(
                "amber",
                "<Exceptions>",
                "<Exceptions><Exception p1=\"0\" p2=\"999\" q=\"0\"/>",
                "p2 of 'Exception' is '999'");
        refuses(
                "amber",
                "<Exceptions>",
                "<Exceptions><Exception p1=\"0\" p2=\"1\" q=\"0\"/>",
                "more than one exception");
        refuses("amoeba", "thole=\".39\"", "thole=\"nan\"", "thole of 'Particle' is 'nan'");
        refuses("amber", "<System ", "<ForceField><Other ", "the root is 'ForceField'");
        assertThatThrownBy(() -> SystemFile.open(Inputs.of("openmm/amber.xml.gz")))
                .hasMessageContaining("--coordinates");
        assertThatThrownBy(() -> SystemFile.open(STATE)).hasMessageContaining("an OpenMM State holds no charges");
    }

    @Test
    void resolvesNoEntity() {
        Path outside = Inputs.write(directory.resolve("outside.txt"), "<Particle mass=\"1\"/>");
        String type = "<!DOCTYPE System [<!ENTITY more SYSTEM \"" + outside.toUri() + "\">]>\n";
        refuses("amber", "<System ", type + "<System ", "a document type is not allowed");
        refuses(
                "amber",
                "<System ",
                "<!DOCTYPE System SYSTEM \"" + outside.toUri() + "\"><System ",
                "a document type is not allowed");
        refuses("amber", "<Particles>", "<Particles>&more;", "malformed");
    }

    @Test
    void addsChargesAndMultipolesAndRemarksOnWhatItLeavesOut() {
        String amber = Inputs.text("openmm/window.xml.gz");
        int start = amber.lastIndexOf("<Force ", amber.indexOf("type=\"NonbondedForce\""));
        String charges =
                amber.substring(start, amber.indexOf("</Force>", start)) + "</Force><Force type=\"PlumedForce\"/>";
        String both = Inputs.text("openmm/amoeba-open.xml.gz").replace("</Forces>", charges + "</Forces>");
        try (SystemFile file = SystemFile.reader(Inputs.write(directory.resolve("s.xml"), both))
                .coordinates(STATE)
                .open()) {
            double sum = Stream.of("window", "amoeba-open")
                    .mapToDouble(name -> Double.parseDouble(
                            Inputs.text("openmm/" + name + ".expected").split("\n", 2)[0]))
                    .sum();
            assertThat(Inputs.exact(file).energy()).isCloseTo(sum, within(1e-4));
            assertThat(file.notices()).hasSize(3).anyMatch(text -> text.contains("'PlumedForce' is not known"));
        }
    }
}
