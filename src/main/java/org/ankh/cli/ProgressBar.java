package org.ankh.cli;

import java.io.PrintStream;
import java.util.Locale;

/** Shows on a terminal how far a trajectory has come. {@link EnergyRun} hides it before it prints anything else. */
final class ProgressBar {
    private static final int WIDTH = 30;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintStream terminal;
    private final boolean enabled;
    private final long start = System.nanoTime();
    private boolean shown;

    ProgressBar(PrintStream terminal, boolean enabled) {
        this.terminal = terminal;
        this.enabled = enabled;
    }

    /** Draws the bar. {@code share} is the part of the trajectory that is done, from 0 to 1. */
    void show(long frames, double share) {
        if (!enabled) {
            return;
        }
        int filled = (int) (WIDTH * share);
        String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
        String line = "[" + bar + "] " + (int) (100 * share) + "%  frame " + frames;
        if (share > 0) {
            long left = Math.round((System.nanoTime() - start) / 1e9 * (1 - share) / share);
            line += String.format(Locale.ROOT, "  %d:%02d left", left / 60, left % 60);
        }
        terminal.print(ERASE_LINE + line);
        terminal.flush();
        shown = true;
    }

    void hide() {
        if (shown) {
            terminal.print(ERASE_LINE);
            terminal.flush();
            shown = false;
        }
    }
}
