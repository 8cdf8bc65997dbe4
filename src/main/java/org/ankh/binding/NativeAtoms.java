package org.ankh.binding;

import java.util.Arrays;
import org.ankh.model.InputException;
import org.ankh.solver.Atoms;
import org.ankh.solver.Box;
import org.ankh.solver.Sites;

/** A copy of {@code ankh_atoms} and its arrays. A plan keeps one, so that a step allocates no arrays. */
final class NativeAtoms {
    private double[] positions = new double[0];
    private double[] charges = new double[0];
    private double[] dipoles = new double[0];
    private double[] quadrupoles = new double[0];
    private long[] indices = new long[0];
    private Box box = Box.open();
    private int fingerprint;

    /** The header's constants, each with the number of values in its box. */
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

    /**
     * Copies the caller's atoms.
     *
     * @param bare whether they are bare sites, which bring their own moments
     * @param limit the force field's number of atoms, or −1. A larger count is refused before any array is read
     */
    void read(long address, boolean bare, long limit) {
        NativeStruct struct = NativeStruct.at("ankh_atoms", "the atoms", address);
        int count = NativeMemory.count("the count of atoms", struct.longValue("count"));
        if (limit >= 0 && count > limit) {
            throw new InputException("there are " + count + " atoms, and the force field has " + limit);
        }
        positions = NativeMemory.doubles("positions", struct.address("positions"), 3 * count, positions);
        long vectorsAt = struct.address("box");
        Boundary boundary = NativeMemory.constant("boundary", struct.intValue("boundary"), 0, Boundary.values());
        double[] vectors = NativeMemory.doubles("the box, or an open boundary,", vectorsAt, boundary.values);
        box = boundary.box(vectors);
        fingerprint =
                31 * Arrays.hashCode(Arrays.stream(vectors).map(x -> x + 0.0).toArray()) + boundary.ordinal();
        long indicesAt = struct.address("indices");
        long chargesAt = struct.address("charges");
        long dipolesAt = struct.address("dipoles");
        long quadrupolesAt = struct.address("quadrupoles");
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

    /** A checksum of the box, which all ranks must share. */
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
