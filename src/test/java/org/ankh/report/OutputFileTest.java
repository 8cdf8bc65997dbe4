package org.ankh.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    private Path folder;

    @Test
    void nothingShowsBeforeTheCommit() {
        Path target = folder.resolve("my forces.txt");
        try (OutputFile file = OutputFile.create(target, List.of())) {
            file.write("1 2 3\n");
            assertThat(folder).isEmptyDirectory();
            file.commit();
        }
        assertThat(target).hasContent("1 2 3\n");
        assertThat(folder.toFile().list()).hasSize(1);
    }

    @Test
    void anAbandonedFileLeavesTheOldOne() throws IOException {
        Path target = Files.writeString(folder.resolve("forces"), "old");
        try (OutputFile file = OutputFile.create(target, List.of())) {
            file.write("new");
        }
        assertThat(target).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("forces");
    }

    @Test
    void aLinkStaysALinkAndPermissionsStay() throws IOException {
        Path real = Files.writeString(folder.resolve("real"), "old");
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
        Path dangling = Files.createSymbolicLink(folder.resolve("dangling"), Path.of("x".repeat(255)));
        write(link, "new");
        write(dangling, "made");
        assertThat(link).isSymbolicLink();
        assertThat(real).hasContent("new");
        assertThat(Files.getPosixFilePermissions(real)).isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
        assertThat(folder.resolve("x".repeat(255))).hasContent("made");
    }

    @Test
    void anInputIsRefusedUnderEveryName() throws IOException {
        Path input = Files.writeString(folder.resolve("water.key"), "ewald");
        Path alias = Files.createSymbolicLink(folder.resolve("alias"), folder);
        for (Path name : List.of(
                input,
                alias.resolve("water.key"),
                Files.createSymbolicLink(folder.resolve("soft"), input),
                Files.createLink(folder.resolve("hard"), input))) {
            assertThatThrownBy(() -> OutputFile.create(name, List.of(input)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("over the input file " + input);
        }
    }

    @Test
    void placesThatCannotBeWrittenAreRefused() throws IOException {
        assertRefused(folder, "it is a directory");
        assertRefused(folder.resolve("missing/forces"), "its directory does not exist");
        assertRefused(Files.createFile(folder.resolve("plain")).resolve("forces"), "cannot write");
        assertRefused(folder.resolve("x".repeat(256)), "cannot write");
        assertRefused(Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop")), "symbolic links");
    }

    @Test
    void aReadOnlyFileIsRefused() throws IOException {
        Path target = Files.createFile(folder.resolve("kept"));
        Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("r--r--r--"));
        assumeFalse(Files.isWritable(target), "root may write anything");
        assertRefused(target, "permission denied");
    }

    @Test
    void aPipeIsWrittenAndNotReplaced() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        FutureTask<String> reading = new FutureTask<>(() -> Files.readString(pipe));
        Thread reader = new Thread(reading);
        reader.setDaemon(true);
        reader.start();
        write(pipe, "1 2 3\n");
        assertThat(reading.get(1, TimeUnit.MINUTES)).isEqualTo("1 2 3\n");
        assertThat(Files.isRegularFile(pipe)).isFalse();
    }

    @Test
    void aFailedCommitLeavesNothing() throws IOException {
        Path target = folder.resolve("forces");
        try (OutputFile file = OutputFile.create(target, List.of())) {
            file.write("1 2 3\n");
            Files.createDirectory(target);
            assertThatThrownBy(file::commit)
                    .isInstanceOf(ComputationException.class)
                    .hasMessageStartingWith("cannot write " + target);
        }
        assertThat(folder.toFile().list()).containsExactly("forces");
    }

    @Test
    void vectorsReadBackBitForBit() throws IOException {
        Random random = new Random(1);
        double[] values = new double[30_000];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.scalb(random.nextGaussian(), random.nextInt(120) - 60);
        }
        Path target = folder.resolve("vectors");
        try (OutputFile file = OutputFile.create(target, List.of())) {
            try (ColumnWriter writer = new ColumnWriter()) {
                writer.comment(file, "x y z");
                writer.rows(file, values, 3, 1);
                writer.await();
            }
            file.commit();
        }
        List<String> lines = Files.readAllLines(target);
        assertThat(lines).hasSize(1 + values.length / 3).startsWith("# x y z");
        for (int i = 0; i < values.length; i++) {
            assertThat(Double.parseDouble(lines.get(1 + i / 3).split(" ")[i % 3]))
                    .isEqualTo(values[i]);
        }
    }

    private static void write(Path name, String text) {
        try (OutputFile file = OutputFile.create(name, List.of())) {
            file.write(text);
            file.commit();
        }
    }

    private static void assertRefused(Path name, String reason) {
        assertThatThrownBy(() -> OutputFile.create(name, List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(name.toString(), reason);
    }
}
