package org.ankh.io.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.ankh.model.InputException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * The bytes of an input file, decompressed if it is gzip or bzip2. {@link TextFile} and the binary readers get their
 * data here. Failures name the file.
 */
public final class ByteSource implements AutoCloseable {
    private static final int BUFFER = 1 << 16;
    private static final int HEAD = 64;
    private static final int GZIP_MAGIC = 0x1F8B;
    private static final int BZIP2_MAGIC = 0x425A68;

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
        int magic = Encodings.head(stream);
        boolean gzip = magic >>> 16 == GZIP_MAGIC;
        packed = gzip || (magic >>> 8 == BZIP2_MAGIC && NumberParser.isDigit((char) (magic & 0xFF)));
        if (packed) {
            stream = new BufferedInputStream(gzip ? new GZIPInputStream(stream, BUFFER) : Bzip2.unpack(stream));
        }
    }

    /** A class of its own, so that the JVM opens the library only for a file that needs it. */
    private static final class Bzip2 {
        /** Parallel compressors write several streams in a row, so all are read. */
        static InputStream unpack(InputStream packed) throws IOException {
            return new BZip2CompressorInputStream(packed, true);
        }
    }

    /** A file's name in lower case, without the suffix of its compression. */
    public static String plainName(Path path) {
        return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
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

    /** The first bytes of a file once it is unpacked, as Latin-1 and padded with spaces. */
    public static String head(Path path) {
        try (ByteSource source = open(path)) {
            byte[] head = new byte[HEAD];
            Arrays.fill(head, (byte) ' ');
            source.stream().readNBytes(head, 0, HEAD);
            return new String(head, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new InputException(path + ": " + describe(e));
        }
    }

    /** Why reading failed, in words that follow the file's name in a message. */
    public static String describe(IOException e) {
        if (e instanceof EOFException || "Unexpected end of stream".equals(e.getMessage())) {
            return "the compressed file is truncated";
        }
        return "cannot be read: " + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage());
    }

    public Path path() {
        return path;
    }

    /** The bytes from the present position on. The stream supports marks, and is valid until the next {@link #seek}. */
    public InputStream stream() {
        return stream;
    }

    /** Whether the file is uncompressed, as {@link #seek} and {@link #readAt} need. */
    public boolean seekable() {
        return !packed;
    }

    /** The length of the file on disk. */
    public long size() {
        return size;
    }

    public void seek(long offset) throws IOException {
        stream = new BufferedInputStream(Channels.newInputStream(channel.position(offset)));
    }

    /** Reads at an offset without moving the stream. Returns the number of bytes, which is 0 at the end. */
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
