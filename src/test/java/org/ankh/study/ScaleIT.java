package org.ankh.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Studies through the launcher, on MPJ's ranks. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ScaleIT {
    @TempDir
    Path folder;

    @Test
    void theSampleProjectionCountsWhatMpjSends() throws IOException, InterruptedException {
        Process study = start("weak", "projection.study", "--ranks=1,3", "--project=8", "--repeat=2");
        assertThat(study.waitFor()).as(errors()).isZero();
        List<Map<String, String>> runs = Studies.records(folder.resolve("scaling-weak/runs.csv"));
        assertThat(runs).extracting(run -> run.get("counts_match")).containsExactly("true", "true", "");
    }

    @Test
    void anInterruptedStudyLeavesNoProcess() throws IOException, InterruptedException {
        Process study = start("strong", "strong.study", "--ranks=2", "--repeat=100000");
        List<ProcessHandle> runs = List.of();
        try {
            while (runs.isEmpty() && !study.waitFor(100, TimeUnit.MILLISECONDS)) {
                runs = study.children().filter(ScaleIT::isRun).toList();
            }
            study.destroy();
            assertThat(study.waitFor()).as(errors()).isEqualTo(128 + 15);
            assertThat(runs).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(errors()).containsOnlyOnce("ankh: error: ").contains("interrupted");
        } finally {
            runs.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static boolean isRun(ProcessHandle process) {
        return process.info().commandLine().orElse("").matches(".*-jar .* energy .*--repeat=100000.*");
    }

    private Process start(String kind, String sample, String... options) throws IOException {
        Path root = Path.of("").toAbsolutePath();
        List<String> command =
                new ArrayList<>(List.of(root + "/mpi-launch/ankh", "scale", kind, root + "/conf/" + sample));
        command.addAll(List.of("--replicate=1x1x1", "--tolerance=1e-2"));
        command.addAll(List.of(options));
        return new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
    }

    private String errors() throws IOException {
        return Files.readString(folder.resolve("err"));
    }
}
