package org.ankh.binding;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Copies arrays and texts from and to the memory of the C or Fortran caller. An address of 0 is C's NULL. Where a
 * method takes a name, that is what an error calls the argument.
 */
final class NativeMemory {
    /** The largest count of atoms whose quadrupoles fit into one buffer. */
    private static final int MAX_COUNT = Integer.MAX_VALUE / (6 * Double.BYTES);

    private NativeMemory() {}

    static int count(String name, long count) {
        if (count < 0 || count > MAX_COUNT) {
            throw new InputException(name + " is " + count + ", and must lie between 0 and " + MAX_COUNT);
        }
        return (int) count;
    }

    static ByteBuffer at(String name, long address, int bytes) {
        if (address == 0 && bytes > 0) {
            throw new InputException(name + " must be given");
        }
        return (bytes == 0 ? ByteBuffer.allocate(0) : view(address, bytes)).order(ByteOrder.nativeOrder());
    }

    static double[] doubles(String name, long address, int length) {
        return doubles(name, address, length, new double[0]);
    }

    /** Copies an array: into {@code reused} if that has the right length, and otherwise into a new one. */
    static double[] doubles(String name, long address, int length, double[] reused) {
        double[] values = reused.length == length ? reused : new double[length];
        at(name, address, Double.BYTES * length).asDoubleBuffer().get(values);
        return values;
    }

    static long[] longs(String name, long address, int length) {
        return longs(name, address, length, new long[0]);
    }

    static long[] longs(String name, long address, int length, long[] reused) {
        long[] values = reused.length == length ? reused : new long[length];
        at(name, address, Long.BYTES * length).asLongBuffer().get(values);
        return values;
    }

    /** Writes an array, unless the address is NULL. */
    static void put(long address, double[] values) {
        if (address != 0) {
            at("", address, Double.BYTES * values.length).asDoubleBuffer().put(values);
        }
    }

    static @Nullable String text(long address) {
        return address == 0
                ? null
                : StandardCharsets.UTF_8
                        .decode(at("", address, textLength(address)))
                        .toString();
    }

    static String requiredText(String name, long address) {
        String text = text(address);
        if (text == null) {
            throw new InputException(name + " must be given");
        }
        return text;
    }

    /** Resolves a name against the process's present directory. Java would take the one in which the JVM started. */
    static Path path(String name) {
        try {
            Path present = Path.of("/proc/self/cwd").toRealPath();
            return present.equals(Path.of("").toAbsolutePath()) ? Path.of(name) : present.resolve(name);
        } catch (IOException unknown) {
            return Path.of(name);
        }
    }

    /** Writes as much of a text as fits, and its terminator. */
    static void putText(long address, int size, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        at("", address, size).put(bytes, 0, Math.min(bytes.length, size - 1)).put((byte) 0);
    }

    /** What one of the header's constants stands for. The constants count up from {@code first}. */
    static <T> T constant(String name, int value, int first, T[] meanings) {
        if (value < first || value - first >= meanings.length) {
            throw new InputException(name + " is " + value + ", which is none of its constants");
        }
        return meanings[value - first];
    }

    private static native ByteBuffer view(long address, int bytes);

    private static native int textLength(long address);
}
