package org.ankh.study;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ankh.model.InputException;
import org.ankh.report.OutputFile;
import org.jspecify.annotations.Nullable;

/** Chooses the directory for a study's results, such that no earlier study's results are ever replaced. */
final class OutputFolder {
    private OutputFolder() {}

    /** Returns the directory that was asked for, or else makes one named by the stem and, if need be, a number. */
    static Path claim(@Nullable Path wanted, String stem) {
        try {
            return wanted == null ? numbered(stem) : vacant(wanted);
        } catch (FileAlreadyExistsException taken) {
            throw new InputException("cannot write results to " + wanted + ": it is not a directory");
        } catch (IOException problem) {
            throw new InputException(OutputFile.explain(wanted == null ? Path.of(stem) : wanted, problem));
        }
    }

    private static Path numbered(String stem) throws IOException {
        int number = 1;
        while (true) {
            try {
                return Files.createDirectory(Path.of(number == 1 ? stem : stem + "-" + number));
            } catch (FileAlreadyExistsException taken) {
                number++;
            }
        }
    }

    private static Path vacant(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        if (!Files.isWritable(folder)) {
            throw new InputException("cannot write results to " + folder + ": permission denied");
        }
        try (Stream<Path> files = Files.list(folder)) {
            if (files.anyMatch(file -> file.toString().matches("(?s).*\\.(csv|png)"))) {
                throw new InputException(folder + " already holds tables or plots; name another directory");
            }
        }
        return folder;
    }
}
