package org.ankh.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.imageio.ImageIO;
import org.ankh.model.InputException;
import org.ankh.study.Chart.Axis;
import org.ankh.study.Chart.Line;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChartTest {
    private static final int FIRST_COLOUR = 0xff0072b2;
    private static final int SECOND_COLOUR = 0xffd55e00;

    @TempDir
    Path directory;

    @Test
    void stacksPartsInProportion() throws IOException {
        Map<String, Double> parts = new TreeMap<>(Map.of("far", 1.0, "near", 3.0));
        int[] pixels = draw(Chart.stackedBars("Phases", "Case", "Seconds", Map.of("water", parts)));
        assertThat(count(pixels, SECOND_COLOUR)).isCloseTo(3 * count(pixels, FIRST_COLOUR), withinPercentage(3));
        assertThat(count(pixels, FIRST_COLOUR)).isPositive();
    }

    @Test
    void leavesOutPointsThatALogAxisCannotShow() throws IOException {
        int[] clean = draw(errors(new double[] {1, 8}, new double[] {1e-2, 1e-6}));
        assertThat(count(clean, FIRST_COLOUR)).isGreaterThan(100);
        assertThat(draw(errors(new double[] {1, 2, 4, 8}, new double[] {1e-2, 0, Double.NaN, 1e-6})))
                .isEqualTo(clean);
        assertThat(directory.toFile().list()).containsExactly("chart.png");
    }

    @Test
    void namesAFileThatCannotBeWritten() {
        assertThatThrownBy(
                        () -> errors(new double[] {1}, new double[] {1}).write(directory.resolve("absent/chart.png")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("chart.png");
    }

    private static Chart errors(double[] x, double[] y) {
        return Chart.lines("Errors", new Axis("Ranks", 2), Axis.log("Error"), List.of(new Line("fmm", x, y)));
    }

    private int[] draw(Chart chart) throws IOException {
        Path file = directory.resolve("chart.png");
        chart.write(file);
        BufferedImage image = ImageIO.read(file.toFile());
        return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    }

    private static long count(int[] pixels, int colour) {
        return Arrays.stream(pixels).filter(pixel -> pixel == colour).count();
    }
}
