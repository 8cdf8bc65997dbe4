package org.ankh.solver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Against another program. The values are Tinker 26.2's, with converged PME and dipoles, for made-up molecules of both
 * hands with every kind of local frame. Their d and p dipoles differ widely.
 */
class TinkerValuesTest {
    static final Path FOLDER = Path.of("src/test/resources/tinker");

    static Snapshot tinker(String system) {
        List<String> lines;
        try {
            lines = Files.readAllLines(FOLDER.resolve(system + ".expected"));
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
        double[] energy = values(lines, "energy");
        return new Snapshot(
                energy[0], energy[1], values(lines, "virial"), values(lines, "force"), values(lines, "dipole"), 0);
    }

    private static double[] values(List<String> lines, String label) {
        return lines.stream()
                .filter(line -> line.startsWith(label))
                .flatMap(line -> Arrays.stream(line.split(" ")).skip(1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"triclinic", "open", "direct", "charges"})
    void aFileGivesTinkersValues(String system) {
        try (SystemFile file = SystemFile.open(FOLDER.resolve(system + ".xyz"))) {
            Atoms atoms = Atoms.of(file.positions());
            Snapshot.exact(file.forceField(), file.box(), file.positions()).assertWithin(1e-8, 1e-6, tinker(system));
            try (ForceFieldSolver solver = Solver.builder().plan(file.forceField(), file.box(), atoms)) {
                Snapshot.of(solver.forcesAndVirial(file.box(), atoms, new ForceFieldResult()))
                        .assertWithin(1e-5, 5e-4, tinker(system));
            }
        }
    }
}
