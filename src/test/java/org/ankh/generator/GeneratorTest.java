package org.ankh.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.ankh.generator.Statement.Term;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The notation of the formula file, and what the generator makes of it. TermKernelTest runs generated code. */
class GeneratorTest {
    private static final Path SOURCES = Path.of("src/generator/kernels");

    private static SortedMap<String, String> generate(String text) throws IOException {
        FormulaFile shared = new FormulaFile(Files.readAllLines(SOURCES.resolve("formulas.txt")));
        return new Generator(SOURCES).add(new FormulaFile(List.of(text.split(";")), shared));
    }

    @Test
    void aBlockTakesAWordAndKnowsTheOtherSite() {
        FormulaFile file = new FormulaFile(List.of(
                "block push", "  ~.g += @.q  # a comment", "", "kernel Both scalar", "use push i", "use push j"));
        assertThat(file.entries("kernel"))
                .containsExactly(new FormulaFile.Entry("kernel", "Both", true, List.of("j.g += i.q", "i.g += j.q")));
    }

    @Test
    void axisSuffixesRunThroughTheCyclicOrders() {
        assertThat(Formula.forEachAxis("t_a = v_b * S_ca - w_z"))
                .containsExactly("t_x = v_y * S_xz - w_z", "t_y = v_z * S_xy - w_z", "t_z = v_x * S_yz - w_z");
        assertThat(Formula.forEachAxis("e = s_alpha * r_x")).containsExactly("e = s_alpha * r_x");
    }

    @Test
    void aSubtractionNegatesEveryTermOfADotProduct() {
        Statement statement =
                Formula.of("K", List.of("j.g -= a - dot(v, w)")).passes().get(0).get(0);
        assertThat(statement.accumulates()).isTrue();
        assertThat(statement.terms())
                .containsExactly(
                        new Term(true, "", List.of("a")),
                        new Term(false, "*", List.of("v_x", "w_x")),
                        new Term(false, "*", List.of("v_y", "w_y")),
                        new Term(false, "*", List.of("v_z", "w_z")));
    }

    @Test
    void eachFlavourSpellsSumsAndSelects() {
        List<Term> sum = Statement.parse("x = a + b * c - d").terms();
        List<Term> select = Statement.parse("x = select(a <= b, c, d)").terms();
        Flavour vector = new Flavour(true, true);
        assertThat(vector.sum("", sum, name -> name)).isEqualTo("b.lanewise(FMA, c, a).lanewise(SUB, d)");
        assertThat(vector.sum("", select, name -> name)).isEqualTo("d.blend(c, a.compare(LE, b))");
        assertThat(Flavour.PORTABLE_DOUBLE.sum("", sum, name -> name)).isEqualTo("(((b * c) + a) - d)");
        assertThat(Flavour.PORTABLE_DOUBLE.sum("", select, name -> name)).isEqualTo("(a <= b ? c : d)");
    }

    @Test
    void onlyAValueThatALaterPassReadsGoesThroughMemory() {
        Formula formula =
                Formula.of("K", List.of("a = 1", "b = 2", "c = 3", "pass", "b = 4", "pass", "energy += a * b"));
        assertThat(List.of("a", "b", "c").stream().filter(name -> formula.outlives(name, 0)))
                .containsExactly("a");
        assertThat(formula.outlives("b", 1)).isTrue();
    }

    @Test
    void aVariableMayHaveTheNameOfAColumn() {
        RunLayout layout = new RunLayout(Formula.of("K", List.of("columns q", "results g")));
        assertThat(layout.reserve("q")).isEqualTo(2).isEqualTo(layout.column("q"));
        assertThat(layout.column("j.q")).isZero();
        layout.release("q");
        assertThat(layout.reserve("next")).isEqualTo(2);
    }

    @Test
    void eachKindOfEntryGetsItsClassesAndATypedEntryPoint() throws IOException {
        Map<String, String> classes = generate("kernel Near scalar;use charges;constants screen_length"
                + ";energy += c.screen_length * j.q;term Flat;constants height;lookups scale"
                + ";e = c.height * t.scale;de = 0;list Chosen;pairs r_a;constants first_weight;sums energy"
                + ";sum.energy += c.first_weight * p.r_z");
        assertThat(classes.keySet())
                .containsExactlyInAnyOrder(
                        "PairKernels",
                        "PortableDoubleNear",
                        "FlatFormula",
                        "PortableDoubleFlatEnergy",
                        "PortableDoubleFlatForces",
                        "VectorDoubleFlatEnergy",
                        "VectorDoubleFlatForces",
                        "VectorFloatFlatEnergy",
                        "VectorFloatFlatForces",
                        "ChosenKernel");
        assertThat(classes.get("PairKernels")).contains("static PairKernel near(double screenLength)");
        assertThat(classes.get("FlatFormula")).contains("public FlatFormula(double height)", "int SCALE = 0;");
        assertThat(classes.get("ChosenKernel")).contains("public ChosenKernel(double firstWeight)", "int R_Z = 2;");
        classes.forEach((name, text) ->
                assertThat(text.contains("jdk.incubator")).as(name).isEqualTo(name.startsWith("Vector")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            term T;use nothing                       | no such block: nothing
            term T;e = 1;de = 0;term T               | line 4 defines the term T again
            term T;e = r * r * r;de = 0              | a term is one operation, not: r * r * r
            term T;e r                               | not a statement: e r
            term T;e = r                             | TEnergy reads de, which is not defined
            term T;e = t.depth;de = 0                | TEnergy reads t.depth, which is not defined
            term T;e = c.height;de = 0               | TEnergy reads c.height, which is not defined
            term T;e = i.q;de = 0                    | TEnergy reads j.q, which is not defined
            term T;e = cos(r);de = 0                 | no such function: cos
            term T;e = exp(r);de = 0                 | a formula that calls exp needs `scalar` after its name
            list L;i.g += 1                          | L lacks g among its results
            kernel TEnergy;term T;e = r;de = 1       | two formulas would both become the class PortableDoubleTEnergy
            """)
    void aMistakeIsNamed(String text, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> generate(text)).withMessage(message);
    }

    @Test
    void aPassThatTheCompilerCouldNotKeepInRegistersIsRefused() {
        String lengthy = "term T;de = 0;e = r" + " + r * r".repeat(60);
        assertThatIllegalArgumentException().isThrownBy(() -> generate(lengthy)).withMessageContaining("split pass 1");
    }

    @Test
    void aSecondRunLeavesUnchangedFilesAloneAndDeletesStaleOnes(@TempDir Path root) throws IOException {
        Path formulas = Files.writeString(root.resolve("more.txt"), "list Kept\nlist Dropped\n");
        String[] arguments = {SOURCES.toString(), root.toString(), formulas.toString()};
        Generator.main(arguments);
        Path kept = root.resolve("org/ankh/kernel/KeptKernel.java");
        assertThat(kept.resolveSibling("DroppedKernel.java")).exists();
        Files.setLastModifiedTime(kept, FileTime.fromMillis(0));
        Files.writeString(formulas, "list Kept\n");
        Generator.main(arguments);
        assertThat(Files.getLastModifiedTime(kept).toMillis()).isZero();
        assertThat(kept.resolveSibling("DroppedKernel.java")).doesNotExist();
    }
}
