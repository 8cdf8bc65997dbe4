package org.ankh.io.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.ankh.model.InputException;

/** The bytes of an input file, unpacked if it is gzipped. Failures name the file. */
public final class ByteSource implements AutoCloseable {
    private static final int BUFFER = 1 << 16;
    private static final int GZIP_MAGIC = 0x1F8B;

    private final Path path;
    private final FileChannel channel;
    private final long size;
    private final boolean packed;
    private InputStream stream;

    private ByteSource(Path path, FileChannel channel) throws IOException {
        this.path = path;
        this.channel = channel;
        size = channel.size();
        stream = new BufferedInputStream(Channels.newInputStream(channel));
        packed = Encodings.head(stream) >>> 16 == GZIP_MAGIC;
        if (packed) {
            stream = new BufferedInputStream(new GZIPInputStream(stream, BUFFER));
        }
    }

    public static ByteSource open(Path path) {
        if (!Files.isRegularFile(path)) {
            String cause = Files.isDirectory(path) ? "is a directory" : "is not a regular file, which every rank needs";
            throw new InputException(path + ": " + (Files.exists(path) ? cause : "no such file"));
        }
        try {
            FileChannel channel = FileChannel.open(path);
            try {
                return new ByteSource(path, channel);
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw new InputException(path + ": " + describe(e));
        }
    }

    /** Why reading failed, to follow the place. */
    public static String describe(IOException e) {
        if (e instanceof EOFException) {
            return "the compressed file is truncated";
        }
        return "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage());
    }

    public Path path() {
        return path;
    }

    /** It supports marks. Valid until the next {@link #seek}. */
    public InputStream stream() {
        return stream;
    }

    /** Whether the bytes lie in the file as they are, which {@link #seek} and {@link #readAt} need. */
    public boolean seekable() {
        return !packed;
    }

    /** Of the file as it is stored. */
    public long size() {
        return size;
    }

    public void seek(long offset) throws IOException {
        stream = new BufferedInputStream(Channels.newInputStream(channel.position(offset)));
    }

    /** Returns how many bytes it read, which is 0 at the end. The stream stays where it is. */
    int readAt(long offset, byte[] buffer) throws IOException {
        return Math.max(0, channel.read(ByteBuffer.wrap(buffer), offset));
    }

    /** The share of the file that has been read. */
    public double progress() {
        try {
            return Math.min(1, (double) channel.position() / Math.max(1, size));
        } catch (IOException e) {
            throw new InputException(path + ": " + describe(e));
        }
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException e) {
            throw new InputException(path + ": " + describe(e));
        }
    }
}
