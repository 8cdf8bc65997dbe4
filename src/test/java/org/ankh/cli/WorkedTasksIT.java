package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the shell blocks of the manual's worked tasks. The last line of each says what it prints. */
class WorkedTasksIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aTaskPrintsWhatItSays(int task) throws IOException, InterruptedException {
        String block = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs/tutorials/tasks.md")))
                .results()
                .toList()
                .get(task)
                .group(1);
        for (String name : List.of("examples", "mpi-launch")) {
            Files.createSymbolicLink(folder.resolve(name), Path.of(name).toAbsolutePath());
        }
        Process process = new ProcessBuilder("sh", "-ec", block)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        Matcher claim =
                Pattern.compile("# .*?(-?\\d+(\\.\\d+)?).*\n$").matcher(block.substring(block.lastIndexOf('#')));
        assertThat(claim.find()).isTrue();
        double claimed = Double.parseDouble(claim.group(1));
        String[] last = printed.lines()
                .reduce((first, second) -> second)
                .orElseThrow()
                .strip()
                .split(" +");
        int field = List.of(last.length - 3, 0, last.length - 1).get(task);
        assertThat(Double.parseDouble(last[field])).isCloseTo(claimed, within(2e-3 * Math.abs(claimed)));
        assertThat(Files.exists(folder.resolve("ligand.png"))).isEqualTo(task == 0);
    }
}
