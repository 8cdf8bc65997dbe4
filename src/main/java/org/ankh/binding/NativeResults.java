package org.ankh.binding;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.ankh.model.InputException;

/** {@code ankh_results}: which arrays the caller wants, and where. */
final class NativeResults {
    private static final int ARRAYS_AT = 3 * Double.BYTES;

    private final ByteBuffer struct;

    /** The arrays, in the struct's order. */
    enum Array {
        FORCES,
        VIRIAL,
        INDUCED_DIPOLES,
        ATOM_ENERGIES,
        POTENTIAL,
        FIELD,
        TORQUES,
        FIELD_GRADIENT;

        int bit() {
            return 1 << ordinal();
        }

        boolean in(int wanted) {
            return (wanted & bit()) != 0;
        }
    }

    NativeResults(long address) {
        struct = NativeMemory.at("the results", address, ARRAYS_AT + Long.BYTES * Array.values().length);
    }

    /** The bits of the wanted arrays. Those in {@code unavailable} are refused. */
    int wanted(String plan, Array... unavailable) {
        int wanted = 0;
        for (Array array : Array.values()) {
            wanted |= address(array) == 0 ? 0 : array.bit();
        }
        for (Array array : unavailable) {
            if (array.in(wanted)) {
                throw new InputException(
                        "a plan for " + plan + " gives no " + array.name().toLowerCase(Locale.ROOT));
            }
        }
        return wanted;
    }

    void putEnergies(double permanent, double polarization) {
        struct.putDouble(0, permanent + polarization).putDouble(8, permanent).putDouble(16, polarization);
    }

    void put(Array array, double[] values) {
        NativeMemory.put(address(array), values);
    }

    long address(Array array) {
        return struct.getLong(ARRAYS_AT + Long.BYTES * array.ordinal());
    }
}
