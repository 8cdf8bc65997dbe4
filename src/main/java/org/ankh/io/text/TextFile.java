package org.ankh.io.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.ankh.model.InputException;

/** The lines of a file, whatever its compression, encoding and line ends. All readers get their text here. */
public final class TextFile implements AutoCloseable {
    private static final int BUFFER = 1 << 16;

    private final Path path;
    private final FileChannel channel;
    private final Reader reader;
    private final boolean bytewise;
    private final Line line;
    private final char[] buffer = new char[BUFFER];
    private int position;
    private int limit;
    private boolean afterReturn;
    private boolean terminated;
    private boolean held;

    private TextFile(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        line = new Line(path);
        InputStream bytes = new BufferedInputStream(Channels.newInputStream(channel));
        if (Encodings.gzipped(bytes)) {
            bytes = new BufferedInputStream(new GZIPInputStream(bytes, BUFFER));
        }
        Charset charset = Encodings.detect(bytes);
        bytewise = charset.equals(StandardCharsets.ISO_8859_1);
        reader = new InputStreamReader(bytes, charset);
    }

    public static TextFile open(Path path) {
        if (!Files.isRegularFile(path)) {
            String cause = Files.isDirectory(path) ? "is a directory" : "is not a regular file, which every rank needs";
            throw new InputException(path + ": " + (Files.exists(path) ? cause : "no such file"));
        }
        try {
            FileChannel channel = FileChannel.open(path);
            try {
                return new TextFile(path, channel);
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw new InputException(path + ": " + describe(e));
        }
    }

    public Path path() {
        return path;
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

    /** Moves to the next line, whatever it holds. False at the end. */
    public boolean advanceAny() {
        if (held) {
            held = false;
            return true;
        }
        if (afterReturn && fill() && buffer[position] == '\n') {
            position++;
        }
        if (!fill()) {
            return false;
        }
        line.begin();
        do {
            int end = position;
            while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
                end++;
            }
            line.append(buffer, position, end);
            position = end;
        } while (position == limit && fill());
        terminated = position < limit;
        afterReturn = terminated && buffer[position++] == '\r';
        line.finish(bytewise);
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

    /** The share of the file's bytes that has been read. */
    public double progress() {
        try {
            return Math.min(1, (double) channel.position() / Math.max(1, channel.size()));
        } catch (IOException e) {
            throw line.error(describe(e));
        }
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw new InputException(path + ": " + describe(e));
        }
    }

    private boolean fill() {
        if (position == limit) {
            try {
                position = 0;
                limit = Math.max(0, reader.read(buffer));
            } catch (IOException e) {
                throw line.error(describe(e));
            }
        }
        return position < limit;
    }

    private static String describe(IOException e) {
        if (e instanceof EOFException) {
            return "the compressed file is truncated";
        }
        return "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage());
    }
}
