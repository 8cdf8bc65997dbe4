package org.ankh.launch.process;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** Drains a child process's messages, and keeps the last few to explain its failure. */
public final class OutputTail {
    private static final int LINES = 3;
    private static final long DRAIN_MILLISECONDS = 500;

    /** Stack frames, banners and what a JVM always says. */
    private static final Pattern NOISE = Pattern.compile(
            "\\s*|\\s+(at|\\.\\.\\.) .*|(NOTE: Picked up|WARNING: Using incubator|MPJ Express \\(|Starting process).*");

    private final Deque<String> lines = new ArrayDeque<>();
    private final Thread drain;

    public OutputTail(InputStream stream) {
        drain = Threads.start("drain", () -> read(stream));
    }

    private void read(InputStream stream) {
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(stream, Charset.defaultCharset()))) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                keep(line);
            }
        } catch (IOException closed) {
            keep("");
        }
    }

    private synchronized void keep(String line) {
        if (!NOISE.matcher(line).matches()) {
            lines.add(line.strip());
        }
        if (lines.size() > LINES) {
            lines.remove();
        }
    }

    /** The lines in brackets after a space, or "" if there were none. */
    public String quote() {
        Threads.join(drain, DRAIN_MILLISECONDS);
        synchronized (this) {
            return lines.isEmpty() ? "" : " (" + String.join(" / ", lines) + ")";
        }
    }
}
