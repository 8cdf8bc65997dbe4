package org.ankh.binding;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * One of the structs of {@code ankh.h} in the caller's memory, whose members are read and written by name. The offsets
 * and sizes come from the C compiler, through the table in {@code layout.c}.
 */
final class NativeStruct {
    private static final Map<String, Member> MEMBERS = new ConcurrentHashMap<>();

    /** No version of a struct is larger. A size beyond this one was never set. */
    private static final int MOST_BYTES = 4096;

    private final String type;
    private final ByteBuffer bytes;

    private record Member(int offset, int size) {}

    private NativeStruct(String type, ByteBuffer bytes) {
        this.type = type;
        this.bytes = bytes;
    }

    /**
     * Views a struct that the caller must give.
     *
     * @param type its name in the header
     * @param name what an error calls it
     */
    static NativeStruct at(String type, String name, long address) {
        return new NativeStruct(type, NativeMemory.at(name, address, member(type).size));
    }

    /** Views each struct of an array. */
    static List<NativeStruct> array(String type, String name, long address, int count) {
        int size = member(type).size;
        ByteBuffer all = NativeMemory.at(name, address, size * count);
        return IntStream.range(0, count)
                .mapToObj(index -> new NativeStruct(type, all.slice(index * size, size)))
                .toList();
    }

    /** Views a struct for which NULL stands for all the defaults. */
    static NativeStruct orDefaults(String type, long address) {
        return address == 0 ? zeros(type) : at(type, type, address);
    }

    /**
     * Copies a struct whose first member is its own size. A program built against an older header lacks the last
     * members, which then read as 0. One built against a newer header must leave the unknown members at 0.
     */
    static NativeStruct sized(String type, long address) {
        NativeStruct copy = zeros(type);
        if (address == 0) {
            return copy;
        }
        long size = NativeMemory.at(type, address, Long.BYTES).getLong();
        if (size < Long.BYTES || size > MOST_BYTES || size % Long.BYTES != 0) {
            throw new InputException("the size in " + type + " is " + size + ": set it to sizeof(" + type + ")");
        }
        ByteBuffer given = NativeMemory.at(type, address, (int) size);
        int known = Math.min((int) size, copy.bytes.capacity());
        if (!isZero(given.slice(known, (int) size - known))) {
            throw new InputException(type + " has members that this libankh does not know: use a newer one");
        }
        copy.bytes.put(0, given, 0, known);
        return copy;
    }

    private static NativeStruct zeros(String type) {
        return new NativeStruct(type, ByteBuffer.allocate(member(type).size).order(ByteOrder.nativeOrder()));
    }

    int intValue(String name) {
        return bytes(name, Integer.BYTES).getInt();
    }

    long longValue(String name) {
        return bytes(name, Long.BYTES).getLong();
    }

    double doubleValue(String name) {
        return bytes(name, Double.BYTES).getDouble();
    }

    /** The address in a pointer, with 0 for NULL. */
    long address(String name) {
        return longValue(name);
    }

    /** The addresses in an array of this many pointers. */
    long[] addresses(String name, int count) {
        long[] addresses = new long[count];
        bytes(name, count * Long.BYTES).asLongBuffer().get(addresses);
        return addresses;
    }

    @Nullable
    String text(String name) {
        return NativeMemory.text(address(name));
    }

    void put(String name, double... values) {
        bytes(name, values.length * Double.BYTES).asDoubleBuffer().put(values);
    }

    void putInts(String name, int... values) {
        bytes(name, values.length * Integer.BYTES).asIntBuffer().put(values);
    }

    /** Whether every member but the named ones is 0 or NULL. The struct must have no padding. */
    boolean isZeroExcept(String... names) {
        ByteBuffer others = ByteBuffer.allocate(bytes.capacity()).put(0, bytes, 0, bytes.capacity());
        for (String name : names) {
            Member member = member(type + "." + name);
            others.put(member.offset, new byte[member.size]);
        }
        return isZero(others);
    }

    private static boolean isZero(ByteBuffer bytes) {
        return bytes.equals(ByteBuffer.allocate(bytes.remaining()));
    }

    private ByteBuffer bytes(String name, int size) {
        Member member = member(type + "." + name);
        if (member.size != size) {
            throw new IllegalStateException(type + "." + name + " has " + member.size + " bytes, not " + size);
        }
        return bytes.slice(member.offset, size).order(ByteOrder.nativeOrder());
    }

    private static Member member(String name) {
        return MEMBERS.computeIfAbsent(name, unknown -> {
            if (sizeOf(name) < 0) {
                throw new IllegalStateException("libankh and its jar are of different versions: it lacks " + name);
            }
            return new Member(offsetOf(name), sizeOf(name));
        });
    }

    /** Takes "struct.member", or a struct's name alone. */
    private static native int offsetOf(String name);

    /** Returns −1 for a name that libankh does not know. */
    private static native int sizeOf(String name);
}
