package org.ankh.binding;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Scaling;
import org.ankh.solver.SystemFile;

/**
 * {@code ankh_force_field}.
 *
 * @param whole whether it describes all atoms, and not only this rank's part
 */
record NativeForceField(ForceField forceField, boolean whole) {
    private static final int BYTES = 27 * Long.BYTES;
    private static final int FILES = 3;

    static NativeForceField read(long address) {
        ByteBuffer struct = NativeMemory.at("the force field", address, BYTES);
        struct.position(FILES * Long.BYTES);
        if (!struct.slice(0, struct.position()).equals(ByteBuffer.allocate(struct.position()))) {
            if (!struct.equals(ByteBuffer.allocate(struct.remaining()))) {
                throw new InputException("a force field comes from a file or from arrays, not from both");
            }
            try (SystemFile system = open(address)) {
                return new NativeForceField(system.forceField(), true);
            }
        }
        int count = NativeMemory.count("the force field's count", struct.getLong());
        long indices = struct.getLong();
        boolean whole = indices == 0 && count > 0;
        ForceField.Builder builder =
                whole ? ForceField.builder(count) : ForceField.builder(NativeMemory.longs("indices", indices, count));
        readAtoms(struct, count, builder);
        readPairs(struct, builder);
        return new NativeForceField(builder.build(), whole);
    }

    /** Opens the files that the struct names. */
    static SystemFile open(long address) {
        Path[] paths = new Path[FILES];
        long[] names = NativeMemory.longs("the force field", address, FILES);
        for (int i = 0; i < FILES; i++) {
            String name = NativeMemory.text(names[i]);
            if (name != null) {
                paths[i] = NativeMemory.path(name);
            }
        }
        if (paths[0] == null) {
            throw new InputException("the force field's file must be given");
        }
        return SystemFile.reader(paths[0]).key(paths[1]).coordinates(paths[2]).open();
    }

    /** The number of atoms if every rank knows it, and otherwise −1. */
    long knownAtoms() {
        return whole ? forceField.atoms() : -1;
    }

    private static void readAtoms(ByteBuffer struct, int count, ForceField.Builder builder) {
        ifGiven(struct.getLong(), count, builder::charges);
        ifGiven(struct.getLong(), 3 * count, builder::dipoles);
        ifGiven(struct.getLong(), 6 * count, builder::quadrupoles);
        long alphas = struct.getLong();
        long thole = struct.getLong();
        ifGiven(alphas, count, values -> builder.polarizabilities(values, NativeMemory.doubles("thole", thole, count)));
        ifGiven(struct.getLong(), count, builder::directDamping);
        long frames = struct.getLong();
        long frameAtoms = struct.getLong();
        if (frames != 0 || frameAtoms != 0) {
            ByteBuffer codes = NativeMemory.at("frames", frames, Integer.BYTES * count);
            LocalFrame[] meanings = LocalFrame.values();
            LocalFrame[] kinds = new LocalFrame[count];
            Arrays.setAll(kinds, atom -> NativeMemory.constant("a frame", codes.getInt(), meanings));
            builder.frames(kinds, NativeMemory.longs("frame_atoms", frameAtoms, 3 * count));
        }
        long groups = struct.getLong();
        if (groups != 0) {
            builder.groups(NativeMemory.longs("groups", groups, count));
        }
    }

    private static void readPairs(ByteBuffer struct, ForceField.Builder builder) {
        int bonds = NativeMemory.count("bond_count", struct.getLong());
        int pairs = NativeMemory.count("pair_count", struct.getLong());
        builder.bonds(NativeMemory.longs("bonds", struct.getLong(), 2 * bonds));
        long[] indices = NativeMemory.longs("pairs", struct.getLong(), 2 * pairs);
        for (Scaling family : Scaling.values()) {
            ifGiven(struct.getLong(), 4, values -> builder.scales(family, values));
        }
        double[][] scales = new double[4][pairs];
        for (int kind = 0; kind < scales.length; kind++) {
            long address = struct.getLong();
            if (address == 0 && kind > 0) {
                Arrays.fill(scales[kind], 1);
            } else {
                NativeMemory.doubles("pair_scales", address, pairs, scales[kind]);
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
