package org.ankh.binding;

import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Scaling;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/**
 * The force field in an {@code ankh_force_field}, which names either files or arrays.
 *
 * @param whole whether it describes all atoms, and not only this rank's part
 * @param terms a checksum of its optional terms and their settings
 */
record NativeForceField(ForceField forceField, boolean whole, int terms) {
    private static final String[] FILES = {"file", "key", "coordinates"};

    /** In the order of the member {@code scales}. */
    private static final Scaling[] FAMILIES = {
        Scaling.PERMANENT, Scaling.POLAR, Scaling.POLAR_INTRA, Scaling.DIRECT, Scaling.MUTUAL
    };

    static NativeForceField read(long address, NativeExtras extras) {
        NativeStruct struct = struct(address);
        if (Arrays.stream(FILES).anyMatch(member -> struct.address(member) != 0)) {
            if (!struct.isZeroExcept(FILES)) {
                throw new InputException("a force field comes from a file or from arrays, not from both");
            }
            SystemFile.Reader reader = reader(address);
            extras.addTo(reader);
            try (SystemFile system = reader.open()) {
                return new NativeForceField(system.forceField(), true, extras.fingerprint());
            }
        }
        int count = NativeMemory.count("the force field's count", struct.longValue("count"));
        long indices = struct.address("indices");
        boolean whole = indices == 0 && count > 0;
        ForceField.Builder builder =
                whole ? ForceField.builder(count) : ForceField.builder(NativeMemory.longs("indices", indices, count));
        extras.addTo(builder);
        readAtoms(struct, count, builder);
        readPairs(struct, builder);
        return new NativeForceField(builder.build(), whole, extras.fingerprint());
    }

    /** Prepares to open the files that the struct names. */
    static SystemFile.Reader reader(long address) {
        NativeStruct struct = struct(address);
        Path file = path(struct, "file");
        if (file == null) {
            throw new InputException("the force field's file must be given");
        }
        return SystemFile.reader(file).key(path(struct, "key")).coordinates(path(struct, "coordinates"));
    }

    /** The number of atoms of the whole system if this rank knows it, and otherwise −1. */
    long knownAtoms() {
        return whole ? forceField.atoms() : -1;
    }

    /** A checksum of what all ranks must share. */
    int fingerprint() {
        return 31 * Long.hashCode(knownAtoms()) + terms;
    }

    private static NativeStruct struct(long address) {
        return NativeStruct.at("ankh_force_field", "the force field", address);
    }

    private static @Nullable Path path(NativeStruct struct, String member) {
        String name = struct.text(member);
        return name == null ? null : NativeMemory.path(name);
    }

    private static void readAtoms(NativeStruct struct, int count, ForceField.Builder builder) {
        ifGiven(struct.address("charges"), count, builder::charges);
        ifGiven(struct.address("dipoles"), 3 * count, builder::dipoles);
        ifGiven(struct.address("quadrupoles"), 6 * count, builder::quadrupoles);
        ifGiven(
                struct.address("polarizabilities"),
                count,
                alphas -> builder.polarizabilities(
                        alphas, NativeMemory.doubles("thole", struct.address("thole"), count)));
        ifGiven(struct.address("direct_thole"), count, builder::directDamping);
        long frames = struct.address("frames");
        long frameAtoms = struct.address("frame_atoms");
        if (frames != 0 || frameAtoms != 0) {
            IntBuffer codes =
                    NativeMemory.at("frames", frames, Integer.BYTES * count).asIntBuffer();
            LocalFrame[] meanings = LocalFrame.values();
            LocalFrame[] kinds = new LocalFrame[count];
            Arrays.setAll(kinds, atom -> NativeMemory.constant("a frame", codes.get(atom), 0, meanings));
            builder.frames(kinds, NativeMemory.longs("frame_atoms", frameAtoms, 3 * count));
        }
        long groups = struct.address("groups");
        if (groups != 0) {
            builder.groups(NativeMemory.longs("groups", groups, count));
        }
    }

    private static void readPairs(NativeStruct struct, ForceField.Builder builder) {
        int bonds = NativeMemory.count("bond_count", struct.longValue("bond_count"));
        builder.bonds(NativeMemory.longs("bonds", struct.address("bonds"), 2 * bonds));
        long[] factors = struct.addresses("scales", FAMILIES.length);
        for (int i = 0; i < factors.length; i++) {
            Scaling family = FAMILIES[i];
            ifGiven(factors[i], 4, values -> builder.scales(family, values));
        }
        int pairs = NativeMemory.count("pair_count", struct.longValue("pair_count"));
        long[] indices = NativeMemory.longs("pairs", struct.address("pairs"), 2 * pairs);
        double[][] scales = new double[4][pairs];
        long[] addresses = struct.addresses("pair_scales", scales.length);
        for (int kind = 0; kind < scales.length; kind++) {
            if (addresses[kind] == 0 && kind > 0) {
                Arrays.fill(scales[kind], 1);
            } else {
                NativeMemory.doubles("pair_scales", addresses[kind], pairs, scales[kind]);
            }
        }
        builder.scaledPairs(indices, scales[0], scales[1], scales[2], scales[3]);
    }

    private static void ifGiven(long address, int length, Consumer<double[]> setter) {
        if (address != 0) {
            setter.accept(NativeMemory.doubles("", address, length));
        }
    }
}
