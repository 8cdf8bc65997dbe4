package org.ankh.binding;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.ankh.model.InputException;
import org.ankh.solver.Atoms;
import org.ankh.solver.Box;
import org.ankh.solver.Sites;

/** A copy of {@code ankh_atoms} and its arrays. One object serves every call of a plan. */
final class NativeAtoms {
    private static final int BYTES = 8 * Long.BYTES;

    private double[] positions = new double[0];
    private double[] charges = new double[0];
    private double[] dipoles = new double[0];
    private double[] quadrupoles = new double[0];
    private long[] indices = new long[0];
    private Box box = Box.open();
    private int fingerprint;

    /** The header's constants. */
    enum Boundary {
        PERIODIC(9),
        OPEN(0),
        SLAB(6);

        private final int values;

        Boundary(int values) {
            this.values = values;
        }

        static Boundary of(Box box) {
            int values = box.vectors().length;
            return values == PERIODIC.values ? PERIODIC : values == SLAB.values ? SLAB : OPEN;
        }

        Box box(double[] vectors) {
            return this == OPEN ? Box.open() : this == SLAB ? Box.slab(vectors) : Box.of(vectors);
        }
    }

    /** With {@code limit} at 0 or above, a larger count is refused before anything is read by it. */
    void read(long address, boolean bare, long limit) {
        ByteBuffer struct = NativeMemory.at("the atoms", address, BYTES);
        int count = NativeMemory.count("the count of atoms", struct.getLong());
        if (limit >= 0 && count > limit) {
            throw new InputException("there are " + count + " atoms, and the force field has " + limit);
        }
        positions = NativeMemory.doubles("positions", struct.getLong(), 3 * count, positions);
        long vectorsAt = struct.getLong();
        Boundary boundary = NativeMemory.constant("boundary", struct.getInt(), Boundary.values());
        double[] vectors = NativeMemory.doubles("the box, or an open boundary,", vectorsAt, boundary.values);
        box = boundary.box(vectors);
        fingerprint =
                31 * Arrays.hashCode(Arrays.stream(vectors).map(x -> x + 0.0).toArray()) + boundary.ordinal();
        struct.getInt();
        long indicesAt = struct.getLong();
        long chargesAt = struct.getLong();
        long dipolesAt = struct.getLong();
        long quadrupolesAt = struct.getLong();
        if (!bare && (chargesAt | dipolesAt | quadrupolesAt) != 0) {
            throw new InputException("with a force field, the moments belong there and not with the atoms");
        }
        indices = NativeMemory.longs("indices", indicesAt, bare || indicesAt == 0 ? 0 : count, indices);
        charges = NativeMemory.doubles("charges", chargesAt, bare ? count : 0, charges);
        dipoles = NativeMemory.doubles("dipoles", dipolesAt, dipolesAt == 0 ? 0 : 3 * count, dipoles);
        quadrupoles =
                NativeMemory.doubles("quadrupoles", quadrupolesAt, quadrupolesAt == 0 ? 0 : 6 * count, quadrupoles);
    }

    int count() {
        return positions.length / 3;
    }

    Box box() {
        return box;
    }

    /** Of the boundary, which all ranks must share. */
    int fingerprint() {
        return fingerprint;
    }

    Atoms atoms() {
        return indices.length == 0 ? Atoms.of(positions) : Atoms.of(positions, indices);
    }

    Sites sites() {
        Sites sites = Sites.of(positions, charges);
        sites = dipoles.length == 0 ? sites : sites.withDipoles(dipoles);
        return quadrupoles.length == 0 ? sites : sites.withQuadrupoles(quadrupoles);
    }
}
