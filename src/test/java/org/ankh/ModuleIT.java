package org.ankh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar as a module. */
class ModuleIT {
    /** Rock salt with a cell of 2 Å, which has four ion pairs. */
    private static final double ROCK_SALT = -4 * 1.747564594633182 * 332.0637133;

    /** Between them, these calls reach every library that the module requires. */
    private static final String PROGRAM = """
            import java.nio.file.Path;
            import org.ankh.solver.*;

            public class Program {
                public static void main(String[] files) {
                    try (SystemFile xml = SystemFile.reader(Path.of(files[1])).coordinates(Path.of(files[2])).open()) {
                        System.out.println(xml.positions().length / 3);
                    }
                    try (SystemFile salt = SystemFile.open(Path.of(files[0]))) {
                        energy(salt, Solver.builder().method(Method.EWALD));
                        energy(salt, Solver.builder().method(Method.FMM).parameter("depth", 2));
                    }
                    try (SystemFile needle = SystemFile.reader(Path.of(files[0])).replicate(1, 1, 400).open()) {
                        energy(needle, Solver.builder().method(Method.FFT).parameter("grid", "1x1x400"));
                    }
                }

                static void energy(SystemFile file, Solver.Builder builder) {
                    Atoms atoms = Atoms.of(file.positions());
                    try (ForceFieldSolver solver = builder.planEnergy(file.forceField(), file.box(), atoms)) {
                        double energy = solver.energy(file.box(), atoms, new ForceFieldResult()).energy();
                        System.out.println(energy / (file.positions().length / 24));
                    }
                }
            }
            """;

    @TempDir
    private Path folder;

    @Test
    void onlyTheApiIsExported() {
        ModuleDescriptor module = ModuleFinder.of(Path.of("target/ankh.jar"))
                .find("org.ankh")
                .orElseThrow()
                .descriptor();
        assertThat(module.exports())
                .extracting(ModuleDescriptor.Exports::source)
                .containsExactlyInAnyOrder("org.ankh.solver", "org.ankh.comm");
        assertThat(module.opens()).isEmpty();
    }

    @Test
    void aProgramRunsFromTheModulePathWithoutMpj() throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java"),
                                "--module-path=target/ankh.jar:target/lib",
                                "--add-modules=org.ankh,jdk.incubator.vector",
                                "--limit-modules=org.ankh,jdk.incubator.vector,jdk.compiler,jdk.zipfs,org.slf4j.simple",
                                Files.writeString(folder.resolve("Program.java"), PROGRAM),
                                compressedRockSalt(),
                                "src/test/inputs/openmm/amber.xml.gz",
                                "src/test/inputs/openmm/peptide.pdb")
                        .map(String::valueOf)
                        .toList())
                .redirectError(errors.toFile())
                .start();
        List<String> printed = process.inputReader().lines().toList();
        assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
        assertThat(errors).content().doesNotContain("jdk.management");
        assertThat(printed).hasSize(4).startsWith("229");
        assertThat(printed.subList(1, 4).stream().map(Double::valueOf))
                .allSatisfy(energy -> assertThat(energy).isCloseTo(ROCK_SALT, within(-1e-5 * ROCK_SALT)));
    }

    private Path compressedRockSalt() throws IOException {
        StringBuilder text =
                new StringBuilder("8\nLattice=\"2 0 0 0 2 0 0 0 2\" Properties=species:S:1:pos:R:3:charge:R:1\n");
        for (int corner = 0; corner < 8; corner++) {
            int charge = Integer.bitCount(corner) % 2 == 0 ? 1 : -1;
            text.append("X " + corner / 4 + " " + corner / 2 % 2 + " " + corner % 2 + " " + charge + "\n");
        }
        Path file = folder.resolve("salt.xyz.bz2");
        try (OutputStream out = new BZip2CompressorOutputStream(Files.newOutputStream(file))) {
            out.write(text.toString().getBytes(StandardCharsets.US_ASCII));
        }
        return file;
    }
}
