package org.ankh.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ankh.io.frame.InputFiles;
import org.ankh.solver.Atoms;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Method;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;

/** The files under src/test/inputs, which other programs wrote or computed, and exact results for any file. */
final class Inputs {
    private Inputs() {}

    static Path of(String name) {
        return Path.of("src/test/inputs", name);
    }

    /** Unpacked, with a character for each byte. */
    static String text(String name) {
        try (InputStream stored = Files.newInputStream(of(name));
                InputStream bytes = name.endsWith(".gz") ? new java.util.zip.GZIPInputStream(stored) : stored) {
            return new String(bytes.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path write(Path path, String text) {
        try {
            return Files.writeString(path, text, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static InputFiles pair(Path system, Path coordinates) {
        return new InputFiles(system, null, null, coordinates, false);
    }

    /** The present frame by the plain Ewald or direct sum. */
    static ForceFieldResult exact(SystemFile file) {
        return compute(file, ewald());
    }

    static Solver.Builder ewald() {
        return Solver.builder().method(Method.EWALD).tolerance(1e-8).forceTolerance(1e-6);
    }

    static ForceFieldResult compute(SystemFile file, Solver.Builder settings) {
        Atoms atoms = Atoms.of(file.positions());
        try (ForceFieldSolver solver = settings.portable(true).threads(1).plan(file.forceField(), file.box(), atoms)) {
            return solver.forces(file.box(), atoms, new ForceFieldResult());
        }
    }

    static double energy(Path path) {
        try (SystemFile file = SystemFile.open(path)) {
            return exact(file).energy();
        }
    }
}
