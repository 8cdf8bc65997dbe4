package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the command counts, explains and forbids new plans. */
class ReplanningTest {
    private static final String FORBIDDEN = "re-planning is forbidden";

    @TempDir
    Path folder;

    /** A frame of ions, at the same fractions of a cubic cell whatever its side. */
    private static String frame(int ions, double side) {
        StringBuilder text = new StringBuilder(ions + "\nLattice=\"" + side + " 0 0 0 " + side + " 0 0 0 " + side
                + "\" Properties=species:S:1:pos:R:3:charge:R:1\n");
        Random random = new Random(1);
        for (int ion = 0; ion < ions; ion++) {
            text.append('X');
            random.doubles(3).forEach(fraction -> text.append(' ').append(side * fraction));
            text.append(ion % 2 == 0 ? " 1\n" : " -1\n");
        }
        return text.toString();
    }

    /** The cell doubles in the third frame, and the fourth has another system. */
    private Path trajectory() throws IOException {
        return Files.writeString(
                folder.resolve("ions.extxyz"), frame(40, 20) + frame(40, 20) + frame(40, 40) + frame(30, 40));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void plansAreCountedOverTheWholeRun(int ranks) throws IOException {
        List<Json> results = Outcome.of(ranks, "energy", trajectory(), "--method=fft", "--json")
                .results();
        assertThat(results).extracting(result -> result.text("/plans")).containsExactly("1", "1", "2", "3");
    }

    @Test
    void theTableCountsThemAndOnlyVerboseSaysWhy() throws IOException, InterruptedException {
        Outcome quiet = Outcome.inNewJvm(folder, List.of(), Map.of(), "energy", trajectory(), "--method=fft");
        assertThat(quiet.out().lines().skip(1).map(row -> row.strip().split(" +")[4]))
                .containsExactly("Plans", "1", "1", "2", "3");
        assertThat(quiet.err()).doesNotContain("because");
        Outcome verbose =
                Outcome.inNewJvm(folder, List.of(), Map.of(), "energy", trajectory(), "--method=fft", "--verbose");
        assertThat(verbose.err())
                .containsOnlyOnce("plan 2 is made because")
                .containsOnlyOnce("plan 3 is made because the number of atoms");
    }

    @Test
    void aForbiddenPlanEndsTheRunAtItsFrameAndWritesNoFile() throws IOException {
        Path forces = folder.resolve("forces");
        Outcome outcome =
                Outcome.of(1, "energy", trajectory(), "--method=fft", "--json", "--no-replanning", "--forces", forces);
        assertThat(outcome.status()).isEqualTo(Commands.FAILED);
        assertThat(outcome.out().lines()).hasSize(2);
        assertThat(outcome.err()).containsOnlyOnce("ankh: error: ").contains("ions.extxyz, line 85", FORBIDDEN);
        assertThat(forces).doesNotExist();
    }

    @Test
    void anotherSystemNeedsAnotherPlanToo() throws IOException {
        Path file = Files.writeString(folder.resolve("two.extxyz"), frame(40, 20) + frame(30, 20));
        Outcome outcome = Outcome.of(1, "energy", file, "--json", "--no-replanning");
        assertThat(outcome.status()).isEqualTo(Commands.FAILED);
        assertThat(outcome.err()).contains(FORBIDDEN, "number of atoms");
    }
}
