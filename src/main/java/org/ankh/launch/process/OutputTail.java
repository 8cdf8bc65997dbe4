package org.ankh.launch.process;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.ankh.comm.Threads;

/** Drains a child process's messages, and keeps the last few to explain its failure. */
public final class OutputTail {
    private static final int LINES = 3;
    private static final long DRAIN_MILLISECONDS = 500;

    /** Stack frames, banners and what a JVM always says. */
    private static final Pattern NOISE = Pattern.compile("[\\s-]*|\\s+(at|\\.\\.\\.) .*|"
            + "(NOTE: Picked up|WARNING: Using incubator|MPJ Express \\(|Starting process).*");

    private final Deque<String> lines = new ArrayDeque<>();
    private final Thread drain;

    public OutputTail(InputStream stream) {
        this(stream, line -> false);
    }

    /** Keeps only the lines that {@code taker} declines. */
    public OutputTail(InputStream stream, Predicate<String> taker) {
        drain = Threads.start("drain", () -> read(stream, taker));
    }

    private void read(InputStream stream, Predicate<String> taker) {
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(stream, Charset.defaultCharset()))) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                if (!taker.test(line)) {
                    keep(line);
                }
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

    /** Waits a moment for the stream to end. */
    public void drain() {
        Threads.join(drain, DRAIN_MILLISECONDS);
    }

    /** The lines in brackets after a space, or "" if there were none. */
    public String quote() {
        drain();
        synchronized (this) {
            return lines.isEmpty() ? "" : " (" + String.join(" / ", lines) + ")";
        }
    }
}
