package org.ankh.io.extxyz;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/** Works out the boundary of an extended XYZ frame from its Lattice and pbc, for {@link ExtendedXyzReader}. */
final class ExtendedXyzCell {
    private static final List<String> TRUE = List.of("t", "true", ".true.", "1");
    private static final List<String> FALSE = List.of("f", "false", ".false.", "0");

    private ExtendedXyzCell() {}

    /**
     * The cell, or null if the frame has neither vectors nor pbc.
     *
     * @param trailing the components of the VEC lines after the atoms, which list only the periodic vectors
     * @param slab whether only the first two of three periodic vectors count
     */
    static @Nullable Cell of(ExtendedXyzHeader header, double[] trailing, boolean slab, ReadLog log) {
        Line line = header.line();
        boolean[] periodic = flags(header);
        if (periodic != null && !periodic[0] && !periodic[1] && !periodic[2]) {
            return Cell.OPEN;
        }
        double[] vectors = trailing.length > 0 ? trailing : vectors(header, periodic == null, log);
        if (vectors.length == 0 && periodic != null) {
            throw line.error("pbc is true but there is no Lattice");
        }
        if (vectors.length == 0) {
            return null;
        }
        double[] used = IntStream.range(0, vectors.length)
                .filter(i -> periodic == null || trailing.length > 0 || periodic[i / 3])
                .mapToDouble(i -> vectors[i])
                .toArray();
        if (used.length == 3) {
            throw line.error("only one direction is periodic, which is not supported; make two or three periodic, with"
                    + " vacuum along the open ones");
        }
        return used.length == 6 || slab ? Cells.slab(line.place(), used) : Cells.ofVectors(line.place(), used);
    }

    /** The nine components of the vectors, or none. {@code implied} says that the frame has no pbc. */
    private static double[] vectors(ExtendedXyzHeader header, boolean implied, ReadLog log) {
        Line numbers = header.list("lattice");
        if (numbers == null) {
            numbers = header.list("cell");
            if (numbers == null || numbers.count() < 3 || !numbers.looksNumeric(0)) {
                return new double[0];
            }
            if (implied) {
                log.note(numbers.place() + ": cell is taken as Lattice, so the system is periodic");
            }
        }
        numbers.separateNumbers(0);
        if (numbers.count() != 9 && numbers.count() != 3) {
            throw numbers.error("Lattice has " + numbers.count() + " numbers, not the 9 of three vectors or the 3 edges"
                    + " of a box");
        }
        double[] components = new double[9];
        for (int i = 0; i < numbers.count(); i++) {
            components[numbers.count() == 3 ? 4 * i : i] = numbers.number(i, "a component of Lattice");
        }
        return implied && Arrays.stream(components).allMatch(value -> value == 0) ? new double[0] : components;
    }

    private static boolean @Nullable [] flags(ExtendedXyzHeader header) {
        Line given = header.list("pbc");
        if (given == null) {
            return null;
        }
        boolean fused = given.count() == 1 && given.lowerCase(0).matches("[tf]{3}");
        Line flags = fused ? given.part(String.join(" ", given.text(0).split("", -1))) : given;
        boolean[] periodic = new boolean[3];
        for (int i = 0; i < periodic.length; i++) {
            String flag = flags.lowerCase(flags.count() == 1 ? 0 : i);
            periodic[i] = TRUE.contains(flag);
            if (flags.count() > periodic.length || !(periodic[i] || FALSE.contains(flag))) {
                throw given.error("pbc is " + Line.quote(given.rest(0)) + ", not three of T and F");
            }
        }
        return periodic;
    }
}
