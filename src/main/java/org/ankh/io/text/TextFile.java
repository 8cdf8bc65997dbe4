package org.ankh.io.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a file, whatever its compression, encoding and line ends. All readers get their text here. A "move"
 * below is a call of {@link #advance}, {@link #advanceAny} or {@link #require}.
 */
public final class TextFile implements AutoCloseable {
    private static final int BUFFER = 1 << 16;

    private final ByteSource source;
    private final Line line;

    /** Decodes UTF-16 and UTF-32, whose text then passes through the buffer as UTF-8. */
    private final @Nullable Reader wide;

    private byte[] buffer = new byte[BUFFER];
    private long bufferOffset;
    private long lineOffset;
    private int position;
    private int limit;
    private boolean terminated;
    private boolean held;
    private @Nullable InputException failure;

    /** The start of a line in the file, and the number of the line before it. */
    public record Mark(long offset, long lineNumber) {}

    private TextFile(ByteSource source) throws IOException {
        this.source = source;
        line = new Line(source.path());
        Charset charset = Encodings.detect(source.stream());
        wide = charset.equals(StandardCharsets.ISO_8859_1) ? null : new InputStreamReader(source.stream(), charset);
    }

    public static TextFile open(Path path) {
        ByteSource source = ByteSource.open(path);
        try {
            return new TextFile(source);
        } catch (IOException e) {
            source.close();
            throw new InputException(path + ": " + ByteSource.describe(e));
        }
    }

    public Path path() {
        return source.path();
    }

    /** The current line: one object that each move overwrites. */
    public Line line() {
        return line;
    }

    /** Moves to the next line that is neither blank nor a comment that starts with #. False at the end. */
    public boolean advance() {
        while (advanceAny()) {
            if (line.count() > 0 && line.initial(0) != '#') {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether {@link #advance} would find a line, which {@link #line} then shows. If looking fails, the answer is yes,
     * and the next move reports the failure: a damaged frame must not cost the result of the one before.
     */
    public boolean peek() {
        try {
            held = advance();
        } catch (InputException problem) {
            failure = problem;
            line.begin(line.lineNumber());
            return true;
        }
        return held;
    }

    /** Moves to the next line, whatever it holds. False at the end. */
    public boolean advanceAny() {
        if (failure != null) {
            throw failure;
        }
        if (held) {
            held = false;
            return true;
        }
        if (!fill()) {
            return false;
        }
        lineOffset = bufferOffset + position;
        line.begin(line.lineNumber() + 1);
        do {
            position = line.append(buffer, position, limit);
        } while (position == limit && fill());
        terminated = position < limit;
        if (terminated && buffer[position++] == '\r' && fill() && buffer[position] == '\n') {
            position++;
        }
        line.finish();
        return true;
    }

    /** Whether the current line has a line end, which only the last can lack. */
    public boolean terminated() {
        return terminated;
    }

    /** Makes the next move stay on the current line. */
    public void hold() {
        held = true;
    }

    /** Moves to the next line with content, which must exist. */
    public Line require(String what) {
        if (!advance()) {
            throw line.error("the file ends before " + what);
        }
        return line;
    }

    /** The whole text, for a parser that does not go by lines. It replaces the moves. */
    public Reader characters() throws IOException {
        Reader text = new BufferedReader(
                wide != null ? wide : new InputStreamReader(source.stream(), StandardCharsets.UTF_8));
        int first;
        do {
            text.mark(1);
            first = text.read();
        } while (first >= 0 && Encodings.plain((char) first) == ' ');
        text.reset();
        return text;
    }

    /** The share of the file's bytes that has been read. */
    public double progress() {
        return source.progress();
    }

    /** Makes the next move go on from a mark. */
    public void seek(Mark mark) {
        try {
            source.seek(mark.offset());
        } catch (IOException e) {
            throw line.error(ByteSource.describe(e));
        }
        bufferOffset = mark.offset();
        position = 0;
        limit = 0;
        held = false;
        line.begin(mark.lineNumber());
    }

    boolean seekable() {
        return wide == null && source.seekable();
    }

    /** Where the next move starts. */
    Mark mark() {
        return held
                ? new Mark(lineOffset, line.lineNumber() - 1)
                : new Mark(bufferOffset + position, line.lineNumber());
    }

    long size() {
        return source.size();
    }

    int readAt(long offset, byte[] bytes) {
        try {
            return source.readAt(offset, bytes);
        } catch (IOException e) {
            throw line.error(ByteSource.describe(e));
        }
    }

    @Override
    public void close() {
        source.close();
    }

    private boolean fill() {
        if (position == limit) {
            bufferOffset += limit;
            position = 0;
            try {
                limit = wide == null ? Math.max(0, source.stream().read(buffer)) : transcode(wide);
            } catch (IOException e) {
                limit = 0;
                throw line.error(ByteSource.describe(e));
            }
        }
        return position < limit;
    }

    private int transcode(Reader text) throws IOException {
        char[] characters = new char[BUFFER];
        buffer = new String(characters, 0, Math.max(0, text.read(characters))).getBytes(StandardCharsets.UTF_8);
        return buffer.length;
    }
}
