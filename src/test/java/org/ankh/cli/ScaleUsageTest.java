package org.ankh.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.topology.Copies;
import org.ankh.solver.Method;
import org.ankh.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ScaleUsageTest {
    private static final String INPUT = "input = " + Path.of(Outcome.WATER).toAbsolutePath() + "\n";

    @TempDir
    Path folder;

    @Test
    void theSamplesAreValid() {
        for (String sample : List.of("strong", "weak", "projection")) {
            StudyOptions options = parse("weak", "conf/" + sample + ".study");
            assertThat(options.study().workload().input()).isRegularFile();
            assertThat(options.study().measured().ranks()).startsWith(1, 2);
        }
    }

    @Test
    void optionsOverrideTheFileAndPathsStartBesideIt() throws IOException {
        Path file = folder.resolve("a.study");
        String text =
                "Input = run 1.xyz\r\nkey=a#b.key # ours\r\n\r\nranks = 8, 2 2\r\nmethod=fmm\r\nforce_tolerance=1e-3";
        Files.writeString(file, text, UTF_16);
        StudyOptions options = parse("STRONG", file.toString(), "--method", "hybrid,fft", "--replicate=2x1x3");
        Study study = options.study();
        assertThat(study.weak()).isFalse();
        assertThat(study.methods()).containsExactly(Method.HYBRID, Method.FFT);
        assertThat(study.measured()).isEqualTo(new Study.Series(List.of(2, 8), new Copies(2, 1, 3)));
        assertThat(study.workload().options())
                .containsExactlyInAnyOrder(
                        "--threads=1", "--repeat=20", "--force-tolerance=1e-3", "--key=" + folder.resolve("a#b.key"));
    }

    @Test
    void vanDerWaalsIsAddedOnlyIfAskedFor() {
        assertThat(parse("weak", "conf/weak.study").study().workload().options())
                .doesNotContain("--van-der-waals");
        assertThat(parse("weak", "conf/weak.study", "--van-der-waals=yes")
                        .study()
                        .workload()
                        .options())
                .contains("--van-der-waals");
    }

    @Test
    void aBadLineIsRefusedWithItsPlace() throws IOException {
        Map<String, String> causes = Map.of(
                "rank = 2", "unknown setting 'rank'",
                "ranks", "expected a line",
                "ranks = 1 two", "'two'",
                "input = b.xyz", "already set",
                "method = fmm pme", "'pme'",
                "replicate = 2x2", "'2x2'",
                "tolerance = 1", "between 1e-8 and 1e-2",
                "forces = perhaps", "yes or no",
                "project = 4097", "at most 4096",
                "bandwidth = 0", "positive number");
        for (Map.Entry<String, String> bad : causes.entrySet()) {
            Path file = Files.writeString(folder.resolve("bad.study"), INPUT + bad.getKey());
            Outcome.of(1, "scale", "strong", file).assertRefused(file + ", line 2: ", bad.getValue());
        }
    }

    @Test
    void badUsageIsRefused() {
        Outcome.of(1, "scale").assertRefused("strong|weak");
        Outcome.of(1, "scale", "medium").assertRefused("one of strong, weak");
        Outcome.of(1, "scale", "weak").assertRefused("has no input");
        Outcome.of(1, "scale", "weak", "absent.study").assertRefused("absent.study: no such file");
        Outcome.of(1, "scale", "weak", "--input", "absent.xyz").assertRefused("absent.xyz: no such file");
        Outcome.of(1, "scale", "weak", "conf/weak.study", "--ranks", "0").assertRefused("--ranks needs");
    }

    private static StudyOptions parse(String... words) {
        StudyOptions options = new StudyOptions();
        new CommandLine(options.command).parseArgs(words);
        return options;
    }
}
