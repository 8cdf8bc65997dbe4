package org.ankh.binding;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Objects;
import org.ankh.model.InputException;
import org.ankh.solver.Analysis;
import org.ankh.solver.PotentialMap;
import org.jspecify.annotations.Nullable;

/** The header's questions about the last step. Each is read and checked first, and then answered by all ranks. */
final class NativeAnalysis {
    private static final int MAP_BYTES = 144;
    private static final int COUNTS_AT = 12;

    private @Nullable PotentialMap map;
    private long mapKey;

    /**
     * A question that has been read.
     *
     * @param answer collective
     * @param delivery what may then fail on one rank alone
     */
    record Question(int fingerprint, Runnable answer, Runnable delivery) {}

    /** A new step has begun. */
    void forget() {
        map = null;
    }

    Question read(Call call, long[] arguments, Analysis analysis) {
        return switch (call) {
            case GROUP_ENERGIES -> groupEnergies(arguments, analysis);
            case PROBE -> probe(arguments, analysis);
            default -> map(NativeMemory.at("the map", arguments[0], MAP_BYTES), analysis);
        };
    }

    /** Writes rows of a potential and a field to whichever of the two arrays the caller wants. */
    static void putPotentials(double[] rows, long potentialAt, long fieldAt) {
        double[] potential = new double[rows.length / 4];
        double[] field = new double[3 * potential.length];
        for (int row = 0; row < potential.length; row++) {
            potential[row] = rows[4 * row];
            System.arraycopy(rows, 4 * row + 1, field, 3 * row, 3);
        }
        NativeMemory.put(potentialAt, potential);
        NativeMemory.put(fieldAt, field);
    }

    private static Question groupEnergies(long[] arguments, Analysis analysis) {
        int[] groups = new int[NativeMemory.count("the count of atoms", arguments[0])];
        NativeMemory.at("groups", arguments[1], Integer.BYTES * groups.length)
                .asIntBuffer()
                .get(groups);
        int count = NativeMemory.count("the count of groups", arguments[2]);
        int row = (int) arguments[3];
        int values = NativeMemory.count("the count of energies", row == -1 ? (long) count * count : count);
        DoubleBuffer energies =
                NativeMemory.at("energies", arguments[4], Double.BYTES * values).asDoubleBuffer();
        Runnable answer = () -> {
            double[][] rows = row == -1
                    ? analysis.groupEnergies(groups, count)
                    : new double[][] {analysis.groupEnergies(groups, count, row)};
            for (double[] found : rows) {
                energies.put(found);
            }
        };
        return new Question(Objects.hash(count, row), answer, () -> {});
    }

    private static Question probe(long[] arguments, Analysis analysis) {
        int count = NativeMemory.count("the count of probes", arguments[0]);
        double[] probes = NativeMemory.doubles("probes", arguments[1], 3 * count);
        return new Question(0, () -> putPotentials(analysis.potentials(probes), arguments[2], arguments[3]), () -> {});
    }

    /** The map is kept, so that asking for its size first costs nothing. */
    private Question map(ByteBuffer struct, Analysis analysis) {
        double spacing = struct.getDouble(0);
        boolean rectangular = struct.getInt(8) != 0;
        long key = Double.doubleToLongBits(rectangular ? -spacing : spacing);
        Runnable answer = () -> {
            if (map == null || key != mapKey || !(spacing > 0)) {
                map = analysis.map(spacing, rectangular);
                mapKey = key;
            }
        };
        return new Question(Long.hashCode(key), answer, () -> deliver(Objects.requireNonNull(map), struct));
    }

    private static void deliver(PotentialMap map, ByteBuffer struct) {
        struct.position(COUNTS_AT);
        for (int count : map.counts()) {
            struct.putInt(count);
        }
        struct.asDoubleBuffer().put(map.origin()).put(map.steps());
        struct.position(struct.position() + 12 * Double.BYTES);
        String file = NativeMemory.text(struct.getLong());
        long room = struct.getLong();
        long valuesAt = struct.getLong();
        if (valuesAt != 0 && room < map.values().length) {
            throw new InputException("the map has " + map.values().length + " values, and there is room for " + room);
        }
        NativeMemory.put(valuesAt, map.values());
        if (file != null) {
            try {
                map.write(NativeMemory.path(file));
            } catch (IOException problem) {
                throw new InputException(
                        "cannot write " + file + ": " + problem.getClass().getSimpleName());
            }
        }
    }
}
