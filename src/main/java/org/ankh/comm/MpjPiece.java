package org.ankh.comm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import mpjbuf.Buffer;
import mpjbuf.BufferException;
import mpjbuf.NIOBuffer;
import mpjbuf.Type;

/**
 * A reusable MPJ buffer for one piece of a message: the device's header, MPJ's section header, the length of the whole
 * message, and then values. The values are copied in bulk and little-endian, whereas MPJ would swap the bytes of each.
 * {@link MpjOutbox} sends pieces, and {@link MpjCommunicator} receives them.
 */
final class MpjPiece {
    /**
     * The most values in a piece. A piece is below the 128 KiB up to which niodev sends at once, and with its headers
     * fits a 64 KiB block of MPJ's allocator.
     */
    static final int MAX_VALUES = 8160;

    private static final int SECTION_HEADER_BYTES = 8;

    private final ByteBuffer bytes;
    private final Buffer buffer;
    private final DoubleBuffer payload;

    /** A buffer for up to {@code capacity} values, after {@code overhead} bytes that the device fills. */
    MpjPiece(int capacity, int overhead) {
        bytes = ByteBuffer.allocateDirect(overhead + sectionBytes(capacity));
        buffer = new Buffer(new NIOBuffer(bytes.capacity(), bytes), overhead, bytes.capacity());
        payload = bytes.duplicate()
                .position(overhead + SECTION_HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
    }

    private static int sectionBytes(int values) {
        return SECTION_HEADER_BYTES + Double.BYTES * (1 + values);
    }

    int capacity() {
        return payload.capacity() - 1;
    }

    Buffer buffer() {
        return buffer;
    }

    /** Makes this the piece {@code [from, from + count)} of a message of {@code total} values, ready to send. */
    void pack(double[] values, int from, int count, int total) {
        try {
            buffer.clear();
            bytes.clear();
            buffer.putSectionHeader(Type.DOUBLE);
            payload.put(0, total).put(1, values, from, count);
            buffer.setSize(sectionBytes(count));
            buffer.commit();
        } catch (BufferException misuse) {
            throw new IllegalStateException(misuse);
        }
    }

    /** The length of the message that the received piece belongs to. */
    int total() {
        return (int) payload.get(0);
    }

    void unpack(double[] values, int from, int count) {
        payload.get(1, values, from, count);
    }
}
