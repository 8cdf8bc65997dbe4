package org.ankh.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class WaterBoxTest {
    @Test
    void theBundledBoxIsAHydrogenBondedLiquidWithoutClashes() throws IOException {
        List<String[]> atoms = Files.readAllLines(Path.of("examples/water.xyz")).stream()
                .skip(2)
                .map(line -> line.strip().split(" +"))
                .toList();
        int neighbours = 0;
        int hydrogenBonds = 0;
        for (int oxygen = 0; oxygen < atoms.size(); oxygen += 3) {
            for (int other = 0; other < atoms.size(); other++) {
                if (other / 3 != oxygen / 3) {
                    double distance = distance(atoms.get(oxygen), atoms.get(other));
                    boolean hydrogen = other % 3 != 0;
                    assertThat(distance).isGreaterThan(hydrogen ? 1.45 : 2.4);
                    neighbours += !hydrogen && distance < 3.3 ? 1 : 0;
                    hydrogenBonds += hydrogen && distance < 2.4 ? 1 : 0;
                }
            }
        }
        assertThat(atoms).hasSize(648);
        assertThat(neighbours / 216.0).isBetween(4.0, 5.0);
        assertThat(hydrogenBonds / 216.0).isBetween(1.7, 2.0);
    }

    private static double distance(String[] first, String[] second) {
        double sum = 0;
        for (int word = 2; word < 5; word++) {
            double difference = Double.parseDouble(first[word]) - Double.parseDouble(second[word]);
            sum += Math.pow(Math.IEEEremainder(difference, WaterBox.EDGE), 2);
        }
        return Math.sqrt(sum);
    }
}
