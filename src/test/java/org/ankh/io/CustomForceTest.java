package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.ankh.io.frame.InputFiles;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** OpenMM's custom forces, and exceptions that the boundary splits, on four charges along x in a cube of 22 Å. */
class CustomForceTest {
    /** In kcal/mol: the energy of 138.935456·0.1/r kJ/mol at 0.5 nm. */
    private static final double BOND = 138.935456 * 0.1 / 0.5 / 4.184;

    private static final String PARAMETERS = "<PerBondParameters><Parameter name='p'/><Parameter name='s'/>"
            + "</PerBondParameters><GlobalParameters><Parameter name='ke' default='138.935456'/>"
            + "<Parameter name='n' default='6'/><Parameter name='w' default='1'/></GlobalParameters>";
    private static final String BONDS = "<Bonds><Bond p1='0' p2='1' param1='0.1' param2='0.3'/></Bonds>";

    @TempDir
    Path directory;

    private boolean periodic;
    private String exceptions = "";
    private String options = "";
    private double[] places = {0, 5, 10, 14.5};
    private List<String> notices = List.of();

    /** A System and its State. The options and the exceptions are those of its NonbondedForce. */
    static InputFiles write(Path directory, String options, String exceptions, String forces, double[] places) {
        String box = "<PeriodicBoxVectors><A x='2.2' y='0' z='0'/><B x='0' y='2.2' z='0'/><C x='0' y='0' z='2.2'/>"
                + "</PeriodicBoxVectors>";
        String system = "<System>" + box + "<Particles>" + "<Particle/>".repeat(4) + "</Particles><Forces>\n"
                + "<Force type='NonbondedForce' " + options
                + "><GlobalParameters><Parameter name='huge' default='1e30'/></GlobalParameters><Particles>"
                + "<Particle q='0.5'/><Particle q='-0.5'/>".repeat(2) + "</Particles><Exceptions>" + exceptions
                + "</Exceptions></Force>\n" + forces + "</Forces></System>";
        StringBuilder state = new StringBuilder("<State>" + box + "<Parameters w='0.5' seed='1e18'/><Positions>");
        for (double x : places) {
            state.append("\n<Position x='").append(x / 10).append("' y='0' z='0'/>");
        }
        return Inputs.pair(
                Inputs.write(directory.resolve("s.xml"), system),
                Inputs.write(directory.resolve("state.xml"), state + "</Positions></State>"));
    }

    private double energy(String forces) {
        InputFiles files =
                write(directory, "method='" + (periodic ? 4 : 0) + "' " + options, exceptions, forces, places);
        try (SystemFile file = SystemFile.reader(files.system())
                .coordinates(files.coordinates())
                .open()) {
            notices = file.notices();
            return Inputs.exact(file).energy();
        }
    }

    private static String force(String type, String energy, String members) {
        return "<Force type='" + type + "' energy='" + energy + "'>" + PARAMETERS + members + "</Force>";
    }

    static String exclusions(int... pairs) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < pairs.length; i += 2) {
            text.append("<Exception p1='" + pairs[i] + "' p2='" + pairs[i + 1] + "' q='0'/>");
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "138.935456*p/r | 1 | false",
                "ke*p*r^-1 | 1 | false",
                "-a*recip(d); a=-ke*p; d=sqrt(r^2); | 1 | false",
                "(1-w)*ke*p/r | 0.5 | false",
                "select(step(p), ke, 0)*p/r | 1 | false",
                "ke*p/r+4*((s/r)^12-(s/r)^n) | 1 | true"
            })
    void computesCoulombBondsWithAndWithoutAnException(String law, double share, boolean partly) {
        for (int round = 0; round < 4; round++) {
            periodic = round % 2 == 1;
            exceptions = round < 2 ? "" : "<Exception p1='1' p2='0' q='0.02'/>";
            double without = energy("");
            assertThat(energy(force("CustomBondForce", law, BONDS)) - without).isCloseTo(share * BOND, within(1e-6));
            assertThat(notices)
                    .hasSize(partly ? 1 : 0)
                    .allMatch(notice -> notice.contains("but for its inverse powers"));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "CustomBondForce | p*erfc(3*r)/r",
                "CustomBondForce | p*step(1-r)/r",
                "CustomBondForce | p/(r+0.005)",
                "CustomBondForce | p*(1/r+0.4*r^2-1.5)*exp(-r)",
                "CustomBondForce | ke*p/(4*r*r)",
                "CustomNonbondedForce | z1*z2/r",
                "CustomNonbondedForce | a1*a2*(1/r+k*r^2-c)",
                "CustomNonbondedForce | a1*a2/e; e=s*(0.5*(1-w)+(r/s)^n)^(1/n)",
                "CustomNonbondedForce | ((s/r)^12+u1*u2/r)*(1-10*t^3+15*t^4-6*t^5); t=max(0,r-0.9)/0.1",
                "CustomCompoundBondForce | p/distance(p1,p2)",
                "CustomCentroidBondForce | p/sqrt((x1-x2)^2+(y1-y2)^2+(z1-z2)^2)",
                "CustomExternalForce | p/periodicdistance(x,y,z,0,0,0)"
            })
    void refusesAnyOtherCoulombLawUnlessTheForceIsEmpty(String type, String law) {
        String members = type.contains("Bond") ? BONDS : "<Particles><Particle/></Particles>";
        assertThatThrownBy(() -> energy(force(type, law, members)))
                .hasMessageContaining("s.xml, line 3: '" + type + "' is not supported");
        assertThat(energy(force(type, law, type.contains("Bond") ? "<Bonds/>" : "<Particles/>")))
                .isEqualTo(energy(""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.5*charge*(r-s)^2",
                "(a/r6)^2-b/r6-c/r^4; r6=r^6; a=table(type1, type2); unused=138.935456/r",
                "((s/r)^12-(s/r)^6)*(1-10*t^3+15*t^4-6*t^5); t=max(0,r-0.9)/0.1",
                "x*(x-1); x=(s/e)^6; e=s*(0.5*(1-w)+(r/s)^n)^(1/n)",
                "(1.07/(r/s+0.07))^7*(1.12/((r/s)^7+0.12)-2)",
                "a*exp(-b*r)-c/r^6",
                "(1-(r/s)^6)/(1-(r/s)^12)"
            })
    void listsTheForcesThatItLeavesOut(String law) {
        double without = energy("");
        assertThat(energy(force("CustomBondForce", law, BONDS) + "\n<Force type='CMMotionRemover'/>"))
                .isEqualTo(without);
        assertThat(notices)
                .singleElement()
                .asString()
                .endsWith("left out: CustomBondForce (line 3), CMMotionRemover (line 4)");
    }

    @Test
    void looksInsideOtherForces() {
        String variable =
                "<CollectiveVariables><CollectiveVariable name='d'>%s</CollectiveVariable></CollectiveVariables>";
        assertThatThrownBy(() -> energy(
                        force("CustomCVForce", "d", variable.replace("%s", force("CustomBondForce", "p/r", BONDS)))))
                .hasMessageContaining("'CustomBondForce' is not supported");
        String distance = variable.replace("%s", force("CustomBondForce", "r", BONDS));
        assertThatThrownBy(() -> energy(force("CustomCVForce", "3/d", distance)))
                .hasMessageContaining("'CustomCVForce' is not supported");
        String noPairs = "<Particles><Particle/></Particles><InteractionGroups><InteractionGroup>"
                + "<Set1><Particle index='0'/></Set1><Set2/></InteractionGroup></InteractionGroups>";
        assertThat(energy(
                        force("CustomCVForce", "(d-1)^2", distance) + force("CustomNonbondedForce", "q1*q2/r", noPairs)
                                + "<Force type='DrudeForce'><Particles/></Force>"))
                .isEqualTo(energy(""));
        assertThatThrownBy(() -> energy(force("CustomBondForce", "p/(r", BONDS)))
                .hasMessageContaining("line 3: the energy is malformed");
    }

    @ParameterizedTest
    @CsvSource({"0, 5, 10, 14.5", "0, 6, 12, 18"})
    void refusesExceptionsThatSpanOverHalfTheCell(double a, double b, double c, double d) {
        periodic = true;
        places = new double[] {a, b, c, d};
        exceptions = exclusions(0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3);
        assertThatThrownBy(() -> energy(""))
                .hasMessageContainingAll("state.xml, line 2: atom 1", "spans over half the cell");
        options = "exceptionsUsePeriodic='1'";
        assertThat(energy("")).isFinite();
    }

    @Test
    void refusesALonePairThatMayNotBeWrapped() {
        String bond = force("CustomBondForce", "ke*p/r", BONDS.replace("p2='1'", "p2='3'"));
        assertThatThrownBy(() -> energy(bond.replace("type=", "usesPeriodic='1' type=")))
                .hasMessageContaining("a periodic Coulomb bond");
        periodic = true;
        assertThatThrownBy(() -> energy(bond)).hasMessageContaining("spans over half the cell");
        exceptions = exclusions(0, 3);
        assertThatThrownBy(() -> energy("")).hasMessageContaining("spans over half the cell");
    }

    @Test
    void aWrappedMoleculeHasTheEnergyOfTheWholeOne() {
        periodic = true;
        exceptions = exclusions(0, 1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3);
        places = new double[] {17, 20, 23, 26.5};
        double whole = energy("");
        assertThat(notices).isEmpty();
        places = new double[] {17, 20, 1, 4.5};
        assertThat(energy("")).isCloseTo(whole, within(1e-7));
        assertThat(notices).singleElement().asString().contains("wrapped trajectory");
    }
}
