package org.ankh.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.ankh.model.InputException;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded damage to the formats that come in pairs: a refusal that names a file, or finite values, and nothing else. */
@Timeout(300)
class PairedFuzzTest {
    private static final int TRIALS = Integer.getInteger("ankh.fuzz", 300);
    private static final List<String> SCRAPS = List.of(
            "\0\0\0\0",
            "\377\377\377\377",
            "\177\377\377\377",
            "\200\0\0\0",
            "\177\300\0\0",
            "<",
            ">",
            "\"",
            "&",
            "-",
            "9999",
            "/",
            "<!--",
            "<![CDATA[",
            "e99",
            "\n",
            " ",
            ".");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "trajectories/frames.extxyz, trajectories/openmm.dcd, false, 1",
        "trajectories/frames.extxyz, trajectories/gromacs.xtc, false, 1",
        "trajectories/frames.extxyz, trajectories/wide.xtc, false, 1",
        "trajectories/frames.extxyz, trajectories/tinker.dyn, false, 1",
        "openmm/window.xml.gz, openmm/peptide.pdb, false, 5",
        "openmm/window.xml.gz, openmm/state.xml.gz, false, 5",
        "openmm/window.xml.gz, openmm/state.xml.gz, true, 3",
        "openmm/amoeba.xml.gz, openmm/peptide.pdb, true, 6"
    })
    void damageIsRefusedOrReadAsFiniteValues(String system, String coordinates, boolean inSystem, int cost) {
        Random random = new Random(11);
        String clean = Inputs.text(inSystem ? system : coordinates);
        int refused = 0;
        for (int trial = 0; trial < TRIALS / cost; trial++) {
            Path damaged = Inputs.write(directory.resolve("damaged"), mutate(clean, random));
            try {
                Reading reading = Reading.of(
                        inSystem
                                ? Inputs.pair(damaged, Inputs.of(coordinates))
                                : Inputs.pair(Inputs.of(system), damaged));
                assertThat(reading.values().stream().filter(value -> value instanceof Double d && !Double.isFinite(d)))
                        .isEmpty();
            } catch (InputException e) {
                assertThat(e.getMessage()).containsAnyOf(damaged.toString(), system, coordinates);
                refused++;
            } catch (RuntimeException e) {
                throw new AssertionError("trial " + trial, e);
            }
        }
        assertThat(refused).isGreaterThan(TRIALS / cost / 20);
    }

    private static String mutate(String text, Random random) {
        int at = random.nextInt(random.nextInt(4) == 0 ? 300 : text.length());
        String scrap = switch (random.nextInt(4)) {
            case 0 -> String.valueOf((char) (text.charAt(at) ^ (1 << random.nextInt(8))));
            case 1 -> String.valueOf((char) random.nextInt(256));
            default -> SCRAPS.get(random.nextInt(SCRAPS.size()));
        };
        int digit = at;
        while (digit < text.length() && !Character.isDigit(text.charAt(digit))) {
            digit++;
        }
        at = random.nextInt(3) == 0 ? digit : at;
        int lost = random.nextInt(5) == 0 ? random.nextInt(200) : scrap.length();
        return text.substring(0, at) + scrap + text.substring(Math.min(text.length(), at + lost));
    }
}
