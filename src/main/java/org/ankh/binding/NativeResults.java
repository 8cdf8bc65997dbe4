package org.ankh.binding;

import java.util.Locale;
import org.ankh.model.InputException;

/**
 * Writes into an {@code ankh_results}. The caller asks for an array by pointing its member at memory. Sets of arrays
 * are the bits of an int, so that the ranks can merge their wishes in a {@link Handshake}.
 */
final class NativeResults {
    private final NativeStruct struct;

    /** The struct's arrays. */
    enum Array {
        FORCES,
        VIRIAL,
        INDUCED_DIPOLES,
        ATOM_ENERGIES,
        POTENTIAL,
        FIELD,
        TORQUES,
        FIELD_GRADIENT;

        private final String member = name().toLowerCase(Locale.ROOT);

        int bit() {
            return 1 << ordinal();
        }

        boolean in(int wanted) {
            return (wanted & bit()) != 0;
        }
    }

    NativeResults(long address) {
        struct = NativeStruct.at("ankh_results", "the results", address);
    }

    /** The arrays that this rank asks for. Those in {@code unavailable} are refused, naming the kind of plan. */
    int wanted(String plan, Array... unavailable) {
        int wanted = 0;
        for (Array array : Array.values()) {
            wanted |= address(array) == 0 ? 0 : array.bit();
        }
        for (Array array : unavailable) {
            if (array.in(wanted)) {
                throw new InputException("a plan for " + plan + " gives no " + array.member);
            }
        }
        return wanted;
    }

    void putEnergies(double total, double permanent, double polarization) {
        struct.put("energy", total);
        struct.put("permanent", permanent);
        struct.put("polarization", polarization);
    }

    /** Does nothing if this rank has not asked for the array. */
    void put(Array array, double[] values) {
        NativeMemory.put(address(array), values);
    }

    long address(Array array) {
        return struct.address(array.member);
    }
}
