package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.ankh.plan.Parameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
    @Test
    void helpIsPrintedOnceWithExamples() {
        Outcome help = Outcome.of(3, "--help");
        assertThat(help.status()).isZero();
        assertThat(help.err()).isEmpty();
        assertThat(help.out()).containsOnlyOnce("Examples:").contains("energy", "plan", "doctor");
        assertThat(Outcome.of(3, "--version").out()).matches("ankh \\S+\n");
    }

    @Test
    void everyOptionIsInTheHelpAndTheManual() throws IOException {
        String help = Outcome.of(1, "energy", "--help").out();
        for (Parameter parameter : Parameter.values()) {
            assertThat(help).contains("--" + parameter.label().replace('_', '-'));
        }
        String manual = Files.readString(Path.of("docs/reference/usage.md"));
        assertThat(Pattern.compile("--[a-z][a-z-]+").matcher(help).results().map(MatchResult::group))
                .isNotEmpty()
                .allSatisfy(option -> assertThat(manual).contains("`" + option));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "energy | FILE",
                "enrgy a.xyz | did you mean energy",
                "energy a.xyz b.xyz | b.xyz",
                "energy a.xyz --tolerence 1e-5 | did you mean --tolerance",
                "energy a.xyz --tolerance | --tolerance",
                "energy a.xyz --tolerance 1e-9 | between 1e-8 and 1e-2",
                "energy a.xyz --tolerance NaN | between 1e-8 and 1e-2",
                "energy a.xyz --tolerance 0,001 | --tolerance needs a number",
                "energy a.xyz --force-tolerance 1 | between 1e-6 and 1e-2",
                "energy a.xyz --ranks 0 | --ranks needs a whole number",
                "energy a.xyz --ranks 3 --ranks 3 | only once",
                "energy a.xyz --ranks 2 | started on 3",
                "energy a.xyz --threads -1 | --threads needs a whole number",
                "energy a.xyz --repeat 99999999999 | --repeat needs a whole number",
                "energy a.xyz --replicate 2x2 | such as 2x2x3",
                "energy a.xyz --replicate 2x0x2 | such as 2x2x3",
                "energy a.xyz --method pme | auto, fmm, fft, hybrid, ewald",
                "energy a.xyz --units hartree | kcal/mol, kJ/mol, eV",
                "energy a.xyz --forces --json | --forces",
                "energy a.xyz --forces= | --forces needs a file name",
                "energy missing.xyz | missing.xyz",
                "energy @missing.xyz | @missing.xyz",
                "plan a.xyz --polarization full | none, direct, mutual"
            })
    void aMistakeIsToldOnceWhateverTheRanks(String line, String cause) {
        Outcome.of(3, (Object[]) line.split(" ")).assertRefused(cause);
    }

    @Test
    void aCommandIsRequired() {
        Outcome.of(1).assertRefused("name a command");
    }

    @Test
    void controlCharactersDoNotReachTheTerminal() {
        Outcome.of(1, "energy", "100%s \033[2J.xyz").assertRefused("100%s ?[2J.xyz");
    }

    @Test
    void placementIsReadFromTheArguments() {
        assertThat(RankLayout.of("energy", "a.xyz")).contains(new RankLayout(1, null, RankLayout.Device.MPJ));
        assertThat(RankLayout.of("energy", "--ranks", "5", "a.xyz", "--hosts=my hosts"))
                .contains(new RankLayout(5, "my hosts", RankLayout.Device.MPJ));
        assertThat(RankLayout.of("energy", "--ranks=2", "--", "--help"))
                .contains(new RankLayout(2, null, RankLayout.Device.MPJ));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--version",
                "plan a --ranks 4",
                "energy --ranks 4 -h",
                "energy a --ranks x",
                "energy a --ranks 0"
            })
    void someCommandLinesNeedNoRanks(String line) {
        assertThat(RankLayout.of(line.split(" "))).isEmpty();
    }
}
