package org.ankh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plot that cannot be made is blamed on its real cause. */
class PlotFailureTest {
    @TempDir
    Path folder;

    private Path ions;
    private Path plot;

    @BeforeEach
    void writeTwoIons() throws IOException {
        ions = Files.writeString(
                folder.resolve("ions.extxyz"),
                "2\nProperties=species:S:1:pos:R:3:charge:R:1\nNa 0 0 0 1\nCl 3 0 0 -1\n");
        plot = folder.resolve("plot.png");
    }

    @Test
    void aFullDiskIsNamed() throws IOException {
        Files.createSymbolicLink(plot, Path.of("/dev/full"));
        Outcome outcome = Outcome.of(2, "energy", ions, "--plot", plot);
        assertThat(outcome.status()).isEqualTo(Commands.FAILED);
        assertThat(outcome.err()).contains("cannot write " + plot).doesNotContain("font");
    }

    @Test
    void noTemporaryDirectoryIsNeeded() throws IOException, InterruptedException {
        List<String> flags = List.of("-Djava.io.tmpdir=" + folder.resolve("absent"));
        Outcome outcome = Outcome.inNewJvm(folder, flags, Map.of(), "energy", ions, "--plot", plot);
        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(ImageIO.read(plot.toFile()).getWidth()).isEqualTo(800);
    }

    @Test
    void missingFontsAreToldBeforeAnyFrameIsComputed() throws IOException, InterruptedException {
        Files.writeString(ions, Files.readString(ions).repeat(2));
        Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
        Outcome outcome = Outcome.inNewJvm(
                folder,
                List.of("-Duser.home=" + folder),
                Map.of("FONTCONFIG_FILE", noFonts.toString()),
                "energy",
                ions,
                "--plot",
                plot);
        assertThat(outcome.status()).isEqualTo(Commands.FAILED);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).contains("needs a font").doesNotContain("Exception");
        assertThat(plot).doesNotExist();
    }
}
