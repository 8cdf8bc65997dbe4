package org.ankh.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    @Test
    void itShowsOnlyOnATerminalAndErasesItself() {
        assertThat(drawn(true))
                .contains("[" + "#".repeat(15) + "-".repeat(15) + "] 50%  frame 7")
                .endsWith("\r\033[K");
        assertThat(drawn(false)).isEmpty();
    }

    private static String drawn(boolean terminal) {
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        ProgressBar bar = new ProgressBar(new PrintStream(screen, true, UTF_8), terminal);
        bar.show(7, 0.5);
        bar.hide();
        return screen.toString(UTF_8);
    }
}
