package org.ankh.io.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.ankh.io.text.ByteSource;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of a binary trajectory from start to end, for the readers of this package. Its errors name the file
 * and the frame.
 */
final class BinaryFile implements AutoCloseable {
    private final ByteSource source;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);

    /** The offset in the file of the first byte after the buffer's content. */
    private long filled;

    private long frame;
    private @Nullable InputException failure;

    BinaryFile(Path path) {
        source = ByteSource.open(path);
    }

    void order(ByteOrder order) {
        buffer.order(order);
    }

    /** From here on errors name the next frame. */
    void startFrame() {
        frame++;
    }

    /** The number of the present frame, from 1. */
    long frame() {
        return frame;
    }

    Path path() {
        return source.path();
    }

    String place() {
        return frame == 0 ? source.path().toString() : source.path() + ", frame " + frame;
    }

    InputException error(String cause) {
        return new InputException(place() + ": " + cause);
    }

    int nextByte() {
        return require(1).get() & 0xFF;
    }

    int nextInt() {
        return require(Integer.BYTES).getInt();
    }

    /** The next int, which is not consumed. */
    int peekInt() {
        return require(Integer.BYTES).getInt(buffer.position());
    }

    /** The next bytes, of which there may be no more than the buffer holds. */
    byte[] nextBytes(int count) {
        byte[] bytes = new byte[count];
        require(count).get(bytes);
        return bytes;
    }

    long nextLong() {
        return require(Long.BYTES).getLong();
    }

    float nextFloat() {
        return require(Float.BYTES).getFloat();
    }

    /** Refuses a value of a cell that is not finite or is too large. */
    double checked(double value) {
        if (!(Math.abs(value) <= Line.MAX_MAGNITUDE)) {
            throw error("the cell has the value " + value);
        }
        return value;
    }

    double nextDouble() {
        return require(Double.BYTES).getDouble();
    }

    /** Moves forward to an offset that the file's header has given. */
    void skipTo(long offset) {
        long position = filled - buffer.remaining();
        if (offset < position) {
            throw error("the file is damaged: its header places two things at the same offset");
        }
        skip(offset - position);
    }

    void skip(long bytes) {
        long left = bytes;
        if (source.seekable() && left > buffer.capacity()) {
            filled += left - buffer.remaining();
            if (filled > source.size() || filled < 0) {
                throw truncated();
            }
            try {
                source.seek(filled);
            } catch (IOException e) {
                throw error(ByteSource.describe(e));
            }
            buffer.limit(0);
            left = 0;
        }
        while (left > 0) {
            int step = (int) Math.min(left, require(1).remaining());
            buffer.position(buffer.position() + step);
            left -= step;
        }
    }

    /** Whether any byte follows. If looking fails, the answer is yes, and the next read reports the failure. */
    boolean hasMore() {
        return fill(1) || failure != null;
    }

    double progress() {
        return source.progress();
    }

    @Override
    public void close() {
        source.close();
    }

    private ByteBuffer require(int bytes) {
        if (buffer.remaining() < bytes && !fill(bytes)) {
            throw failure != null ? error(String.valueOf(failure.getMessage())) : truncated();
        }
        return buffer;
    }

    private InputException truncated() {
        return error("the file is truncated: it ends inside " + (frame == 0 ? "its header" : "this frame"));
    }

    private boolean fill(int bytes) {
        int count = 0;
        while (buffer.remaining() < bytes && count >= 0 && failure == null) {
            buffer.compact();
            try {
                count = source.stream().read(buffer.array(), buffer.position(), buffer.remaining());
                buffer.position(buffer.position() + Math.max(0, count));
                filled += Math.max(0, count);
            } catch (IOException e) {
                failure = new InputException(ByteSource.describe(e));
            }
            buffer.flip();
        }
        return buffer.remaining() >= bytes;
    }
}
