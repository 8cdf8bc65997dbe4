package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.ankh.model.InputException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Seeded damage to files of every format: no crash, no hang and no silent misread. */
@Tag("slow")
@Timeout(300)
class FuzzTest {
    private static final int TRIALS = Integer.getInteger("ankh.fuzz", 600);
    private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+");
    private static final List<String> SCRAPS = List.of(
            " ",
            "\n",
            "\r",
            "\0",
            "-",
            "+",
            ".",
            ",",
            "\"",
            "'",
            "=",
            ":",
            "[",
            "{",
            "\\",
            "#",
            "0",
            "1",
            "e",
            "D9",
            "ÿ",
            " -1 ",
            " 0 ",
            "NaN",
            "1e308",
            "1e-308",
            "2147483647",
            "-2147483648",
            "99999999",
            "0.0001");

    @TempDir
    Path directory;

    /** Null if the sample is refused, as it must be with the name of a file. */
    private Reading attempt(Sample sample) {
        try {
            return Reading.of(sample.write(directory, text -> text.getBytes(StandardCharsets.ISO_8859_1)));
        } catch (InputException e) {
            assertThat(e.getMessage()).as("%s", sample).startsWith(directory.toString());
            return null;
        } catch (RuntimeException e) {
            throw new AssertionError(sample.toString(), e);
        }
    }

    private void assertNoticed(Sample damaged, List<Object> clean) {
        Reading reading = attempt(damaged);
        if (reading != null && reading.warnings().isEmpty()) {
            assertThat(reading.values()).as("%s", damaged).isEqualTo(clean);
        }
    }

    @Test
    void randomDamageIsRefusedOrReadAsFiniteValues() {
        Random random = new Random(7);
        for (Sample sample : Sample.ALL) {
            List<String> names = new ArrayList<>(sample.files().keySet());
            int refused = 0;
            for (int trial = 0; trial < TRIALS; trial++) {
                Sample damaged = trial % 4 == 0 && sample != Sample.PAPER ? sample.then(sample) : sample;
                for (int blows = 1 + random.nextInt(3); blows > 0; blows--) {
                    String name = names.get(random.nextInt(names.size()));
                    damaged = damaged.with(name, mutate(damaged.files().get(name), random));
                }
                Reading reading = attempt(damaged);
                if (reading == null) {
                    refused++;
                } else {
                    assertThat(reading.values()).noneMatch(value -> value instanceof Double d && !Double.isFinite(d));
                }
            }
            assertThat(refused).isBetween(TRIALS / 10, TRIALS - TRIALS / 50);
        }
    }

    private static String mutate(String text, Random random) {
        int from = random.nextInt(text.length() + 1);
        int to = Math.min(text.length(), from + random.nextInt(random.nextBoolean() ? 3 : 60));
        String middle = switch (random.nextInt(4)) {
            case 0 -> "";
            case 1 -> text.substring(from, to).repeat(2);
            case 2 -> String.valueOf((char) random.nextInt(256));
            default -> SCRAPS.get(random.nextInt(SCRAPS.size()));
        };
        return text.substring(0, from) + middle + text.substring(to);
    }

    @Test
    void aSpoiltNumberIsNeverReadAsAnother() {
        for (Sample sample : Sample.ALL) {
            List<Object> clean = sample.read(directory).values();
            sample.files().forEach((name, text) -> {
                for (MatchResult number : DECIMAL.matcher(text).results().toList()) {
                    String digits = number.group();
                    for (String spoilt : List.of(digits + "x", digits + "-3", digits.replace('.', ','), "nan")) {
                        String damaged = text.substring(0, number.start()) + spoilt + text.substring(number.end());
                        assertNoticed(sample.with(name, damaged), clean);
                    }
                }
            });
        }
    }

    @Test
    void aLostOrRepeatedNumberOfAnAtomIsNoticed() {
        for (Sample sample : List.of(TinkerReaderTest.BOXLESS.withKey("a-axis 20"), Sample.EXTENDED_XYZ, Sample.PQR)) {
            List<Object> clean = sample.read(directory).values();
            String text = sample.coordinates();
            for (MatchResult number : DECIMAL.matcher(text).results().toList()) {
                for (String changed : List.of("", number.group() + " " + number.group())) {
                    String damaged = text.substring(0, number.start()) + changed + text.substring(number.end());
                    assertNoticed(sample.with(sample.name(), damaged), clean);
                }
            }
        }
    }

    @Test
    void aCutAtAnyByteOfACountedFormatIsNoticed() {
        Sample twoDigitType = Sample.TINKER
                .replace("0.750000     3", "0.750000    31")
                .withKey("atom 31\ncharge 31 1\ncharge 1 0\ncharge 2 0\ncharge 3 2");
        for (Sample sample : List.of(twoDigitType, Sample.EXTENDED_XYZ)) {
            List<Object> clean = sample.read(directory).values();
            for (int length = 0; length < sample.coordinates().length(); length++) {
                assertNoticed(sample.with(sample.name(), sample.coordinates().substring(0, length)), clean);
            }
        }
    }
}
