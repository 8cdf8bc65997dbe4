package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ankh.io.frame.Frame;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.Method;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PQR and extended XYZ as other programs and people write them. */
class EverydayFilesTest {
    private static final double COULOMB = 332.0637133;
    private static final String CATION = "ATOM      1  NA  ION     1       0.000   0.000   0.000  1.0000 1.5000\n";
    private static final String ANION = "ATOM      2  CL  ION     2       3.000   0.000   0.000 -1.0000 1.5000\n";
    private static final String MOVED = (CATION + ANION).replace("0.000   0.000 ", "0.000   4.000 ");
    private static final String PDB = """
            ATOM      1  N   GLY A   1       1.000   2.000   3.000  1.00 21.50           N
            ATOM      2  CA  GLY A   1       2.400   2.300   3.100  0.50  1.80           C
            """;
    private static final String IONS = "Na 0 0 0 1\nCl 2 0 0 -1\n";
    private static final String COLUMNS = " Properties=species:S:1:pos:R:3:charge:R:1\n";

    @TempDir
    Path directory;

    private Reading read(String name, String text) {
        return Sample.of(name, text).read(directory);
    }

    private void refuses(String name, String text, String... parts) {
        assertThatThrownBy(() -> read(name, text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(parts);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.pdb", "a.ent", "a.pqr", "a.xyz", "a"})
    void tellsPdbFromPqrByContent(String name) {
        for (String text : List.of(
                PDB,
                PDB.replaceAll(" +", " "),
                PDB.replace("           ", "      PROA "),
                PDB.replaceAll("(?m)^(.{54}).*", "$1"),
                PDB.replace("0.50", "1.00").replace("21.50", " 2.50"))) {
            refuses(name, "HEADER    A TOY\n" + text, name + ", line 2: this is a PDB file");
        }
        assertThat(read(name, CATION + ANION).moments(1)).containsExactly(-1);
        assertThat(read(name, PDB.replace(" 0.50", "-0.50")).moments(1)).containsExactly(-0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ATAM", "HETAM", "TOM", "", "xATOM", "TER   3"})
    void neverSkipsWhatLooksLikeAnAtom(String start) {
        for (String tail : List.of("\n", "           C\n", "      PROA O1-\n")) {
            String line = ANION.replace("ATOM", start).replace("\n", tail);
            refuses("a.pqr", CATION + line + MOVED, "a.pqr, line 2");
            refuses("a.pqr", CATION + "END\n" + line, "a.pqr, line 3");
            refuses("a.pqr", "MODEL\n" + CATION + "ENDMDL\n" + line, "a.pqr, line 4");
        }
    }

    @Test
    void noticesAtomsThatShareALineOrAreCommentedOut() {
        refuses("a.pqr", CATION.strip() + ANION, "line 1", "exactly five numbers");
        refuses("a.pqr", CATION.strip() + " " + ANION, "line 1", "exactly five numbers");
        assertThat(read("a.pqr", CATION + "#" + ANION).notices())
                .singleElement()
                .asString()
                .contains("line 2", "commented out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TER\nEND\n", "END", "END\nREMARK 1 another\n", "ENDMDL\n"})
    void blocksAreFramesOnlyIfAllRepeat(String end) {
        String first = CATION + ANION + end;
        Reading frames = read("a.pqr", first + MOVED + end);
        assertThat(frames.frames()).hasSize(2);
        assertThat(frames.notices()).singleElement().asString().contains("each is a frame");
        for (String other : List.of(
                MOVED.replace(" 1.0000", " 0.5000"),
                MOVED.replace("CL", "BR"),
                MOVED + end + CATION.replace("0.000", "9.000") + end)) {
            Reading joined = read("a.pqr", first + other);
            assertThat(joined.frames()).hasSize(1);
            assertThat(joined.topology().atoms()).isEqualTo(2 + other.split("ATOM", -1).length - 1);
            assertThat(joined.notices()).singleElement().asString().contains("they are one system");
        }
        refuses("a.pqr", first + MOVED + end + CATION, "this frame has 1 atoms, but the first has 2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Lattice=\"4 0 0 0 5 0 0 0 6\"",
                "name= Lattice=\"4 0 0 0 5 0 0 0 6\" note=",
                "a= b= lattice = '4 0 0 0 5 0 0 0 6'",
                "Lattice=\"4,0,0,0,5,0,0,0,6\" pbc=\"T,T,T\"",
                "Lattice=\"4, 0, 0, 0, 5, 0, 0, 0, 6\" pbc=TTT",
                "Lattice={4 0 0 0 5 0 0 0 6} pbc=T",
                "Lattice=\"[[4,0,0],[0,5,0],[0,0,6]]\"",
                "Lattice=\"4 5 6\"",
                "cell=\"4 0 0 0 5 0 0 0 6\" pbc=\"T T T\"",
                "Cell=[4,5,6]",
                "cell=primitive Lattice=\"4 5 6\" text = \"a=b\""
            })
    void readsEverySpellingOfTheCell(String keys) {
        assertThat(read("a.xyz", "2\n" + keys + COLUMNS + IONS).frame().cell())
                .isEqualTo(Cell.of(Lattice.box(4, 5, 6)));
    }

    @Test
    void anEmptyValueLeavesTheNextKey() {
        String keys = "Lattice=\"4 0 0 0 5 0 0 0 6\" name= pbc=\"F F F\" tag=";
        assertThat(read("a.xyz", "2\n" + keys + COLUMNS + IONS).frame().cell()).isEqualTo(Cell.OPEN);
    }

    @Test
    void readsCellsThatFollowTheAtoms() {
        String frame = "2\n" + COLUMNS + IONS + "VEC1 4 0 0\nVEC2 0 5 0\n";
        assertThat(read("a.xyz", frame + "VEC3 0 0 6\n" + frame).frames())
                .map(Frame::cell)
                .containsExactly(Cell.of(Lattice.box(4, 5, 6)), Cell.slab(4, 0, 0, 0, 5, 0));
    }

    @ParameterizedTest
    @CsvSource({"positions, initial_charges, dipoles", "pos, q, mu", "Position, partial_charges, atomic_dipoles"})
    void readsEverySpellingOfTheColumns(String position, String charge, String dipole) {
        Reading reading = read(
                "a.xyz",
                "1\nProperties=species:S:1:label:S:1:" + position + ":R:3:" + charge + ":R:1:" + dipole
                        + ":R:3\nX \"a b c\" 0 0 0 0.5 1 2 3\n");
        assertThat(reading.moments(0)).containsExactly(0.5, 1, 2, 3);
        assertThat(reading.notices()).isEmpty();
    }

    @Test
    void framesOfADataSetAreSystemsOfTheirOwn() {
        String text = "2\n" + COLUMNS + IONS + "1\nLattice=\"4 5 6\" Properties=pos:R:3:dipole:R:3\n0 0 0 0 0 1\n"
                + "3 ions\n" + COLUMNS + IONS + "Na 4 0 0 1\n";
        List<Frame> frames = read("a.xyz", text).frames();
        assertThat(frames).map(frame -> frame.topology().atoms()).containsExactly(2, 1, 3);
        assertThat(frames).map(frame -> frame.cell().periodic()).containsExactly(false, true, false);
    }

    @Test
    void anyTwoPeriodicVectorsAreASlab() {
        String lattice = "2\nLattice=\"4 0 0 0 0 0 0 1 6\" pbc=\"T F T\"";
        assertThat(read("a.xyz", lattice + COLUMNS + IONS).frame().cell()).isEqualTo(Cell.slab(4, 0, 0, 0, 1, 6));
        refuses(
                "a.xyz",
                lattice.replace("T F T", "T T F") + COLUMNS + IONS,
                "line 2: the cell is flat: its two periodic vectors enclose no area");
    }

    @Test
    void aSlabIsMadeBeforeAtomsAreCompared() {
        Path flat = Inputs.write(directory.resolve("b.xyz"), "2\nLattice=\"4 5 0\"" + COLUMNS + IONS);
        Path stacked = Sample.TINKER
                .replace("4.250000   -4.500000   -0.750000", "1 -2 11")
                .write(directory)
                .system();
        for (Path path : List.of(flat, stacked)) {
            try (SystemFile file = SystemFile.reader(path).slab(true).open()) {
                assertThat(file.box().vectors()).hasSize(6);
            }
            assertThatThrownBy(() -> SystemFile.open(path)).isInstanceOf(InputException.class);
        }
        Path vacuum = Sample.TINKER.withKey("ewald-boundary").write(directory).system();
        assertThatThrownBy(() -> SystemFile.reader(vacuum).slab(true).open())
                .hasMessageContaining("a.key, line 3: ewald-boundary");
        Path open = Inputs.write(directory.resolve("a.pqr"), CATION);
        assertThatThrownBy(() -> SystemFile.reader(open).slab(true).open())
                .hasMessageContaining("line 1: a slab needs a cell");
    }

    @Test
    void computesSitesThatCoincideWithoutMoments() {
        String dummies = CATION.replace("1.0000 1.5", "0.0000 1.5").repeat(50);
        assertThat(Inputs.energy(Inputs.write(directory.resolve("a.pqr"), dummies + CATION + ANION)))
                .isCloseTo(-COULOMB / 3, within(1e-7));
    }

    /** A bonded pair at one place acts as one site with the sum of their moments. */
    @ParameterizedTest
    @CsvSource({"charge, EWALD", "charge, FMM", "multipole, EWALD", "multipole, FMM", "polarize, EWALD", "polarize, FMM"
    })
    void computesExcludedPairsThatCoincide(String kind, Method method) {
        String rows = kind.equals("charge") ? "\n" : "\n0.1 0 0.2\n0.1\n0 0.2\n0 0 -0.3\n";
        String record = kind.equals("charge") ? "charge" : "multipole";
        String key = "parameters none\nelectric 100\na-axis 12\newald\natom 1\natom 2\natom 3\natom 4\n" + record
                + " 1 2" + rows
                + record + " 2 -1" + rows + record + " 3 -1" + rows + record + " 4 1"
                + (kind.equals("charge") ? rows : "\n0.2 0 0.4\n0.2\n0 0.4\n0 0 -0.6\n")
                + (kind.equals("polarize") ? "polarize 1 0 0.39 2\npolarize 2 0 0.39 1\npolarize 3 1 0.39\n" : "");
        String pair = "3\n1 A 1 1 1 1 2\n2 B 1 1 1 2 1\n3 C 4 2 1 3\n";
        List<ForceFieldResult> results = new ArrayList<>();
        for (String atoms : List.of(pair, "2\n1 D 1 1 1 4\n2 C 4 2 1 3\n")) {
            try (SystemFile file = SystemFile.open(
                    Sample.of("a.xyz", atoms, "a.key", key).write(directory).system())) {
                results.add(Inputs.compute(
                        file, Solver.builder().method(method).tolerance(1e-6).forceTolerance(1e-5)));
            }
        }
        assertThat(results.get(0).energy()).isCloseTo(results.get(1).energy(), within(1e-4));
        double[] forces = results.get(0).forces();
        assertThat(forces[0] + forces[3]).isCloseTo(results.get(1).forces()[0], within(1e-3));
        // At 1e-4 Å the charge of −1 has moved against a field of some 10 kcal/(mol·Å·e).
        Path apart = Sample.of("a.xyz", pair.replace("B 1 ", "B 1.00011 "), "a.key", key)
                .write(directory)
                .system();
        assertThat(Inputs.energy(apart)).isCloseTo(results.get(1).energy(), within(3e-3));
        assertThatThrownBy(() -> Sample.of("a.xyz", pair.replace("B 1 ", "B 1.000001 "), "a.key", key)
                        .read(directory))
                .hasMessageContaining("line 3: atom 2 almost coincides with atom 1");
        assertThatThrownBy(() -> Sample.of("a.xyz", pair, "a.key", key + "chg-12-scale 0.5\nmpole-12-scale 0.5")
                        .read(directory))
                .hasMessageContaining("line 3: atom 2 coincides with atom 1");
    }
}
