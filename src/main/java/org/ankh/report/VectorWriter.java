package org.ankh.report;

import com.fasterxml.jackson.core.io.NumberOutput;

/** Writes one frame's vectors, a line for each atom, with the fewest digits that read back as the same doubles. */
public final class VectorWriter {
    private static final int FLUSH_AT = 1 << 16;

    private final StringBuilder text = new StringBuilder();
    private final OutputFile file;
    private final int width;
    private final double scale;

    /** The comment goes above the first atom, and every value is multiplied by {@code scale}. */
    public VectorWriter(OutputFile file, String comment, int width, double scale) {
        this.width = width;
        this.file = file;
        this.scale = scale;
        text.append("# ").append(comment).append('\n');
    }

    /** Writes the next atoms, from the {@code width} values of each in turn. */
    public void write(double[] vectors, int atoms) {
        for (int i = 0; i < width * atoms; i++) {
            text.append(NumberOutput.toString(scale * vectors[i], true)).append(i % width == width - 1 ? '\n' : ' ');
            if (text.length() >= FLUSH_AT || i == width * atoms - 1) {
                file.write(text);
                text.setLength(0);
            }
        }
    }
}
