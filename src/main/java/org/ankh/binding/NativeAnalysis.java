package org.ankh.binding;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.util.Objects;
import org.ankh.model.InputException;
import org.ankh.solver.Analysis;
import org.ankh.solver.PotentialMap;
import org.jspecify.annotations.Nullable;

/** Serves the functions of {@code ankh.h} that analyse a plan's last step: split energies, probes and maps. */
final class NativeAnalysis {
    private @Nullable PotentialMap map;
    private long mapKey;

    /**
     * A call whose arguments have been read and checked.
     *
     * @param fingerprint a checksum of the arguments that all ranks must share
     * @param computation the collective part
     * @param delivery writes results where that can fail on one rank alone, as a file can
     */
    record PreparedCall(int fingerprint, Runnable computation, Runnable delivery) {}

    /** Drops the map of the last step, when a new step begins. */
    void forget() {
        map = null;
    }

    PreparedCall read(Call call, long[] arguments, Analysis analysis) {
        return switch (call) {
            case GROUP_ENERGIES -> groupEnergies(arguments, analysis);
            case ATOM_ENERGIES -> atomEnergies(arguments, analysis);
            case PROBE -> probe(arguments, analysis);
            default -> map(NativeStruct.at("ankh_map", "the map", arguments[0]), analysis);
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

    private static PreparedCall atomEnergies(long[] arguments, Analysis analysis) {
        String term = NativeMemory.requiredText("the term's name", arguments[0]);
        int count = NativeMemory.count("the count of atoms", arguments[1]);
        DoubleBuffer into =
                NativeMemory.at("energies", arguments[2], Double.BYTES * count).asDoubleBuffer();
        double[][] found = new double[1][];
        Runnable delivery = () -> {
            if (found[0].length != count) {
                throw new InputException("the last step had " + found[0].length + " atoms, not " + count);
            }
            into.put(found[0]);
        };
        return new PreparedCall(term.hashCode(), () -> found[0] = analysis.atomEnergies(term), delivery);
    }

    private static PreparedCall groupEnergies(long[] arguments, Analysis analysis) {
        String term = NativeMemory.requiredText("the term's name", arguments[5]);
        int[] groups = new int[NativeMemory.count("the count of atoms", arguments[0])];
        NativeMemory.at("groups", arguments[1], Integer.BYTES * groups.length)
                .asIntBuffer()
                .get(groups);
        int count = NativeMemory.count("the count of groups", arguments[2]);
        int row = (int) arguments[3];
        int values = NativeMemory.count("the count of energies", row == -1 ? (long) count * count : count);
        DoubleBuffer energies =
                NativeMemory.at("energies", arguments[4], Double.BYTES * values).asDoubleBuffer();
        Runnable computation = () -> {
            double[][] rows = row == -1
                    ? analysis.groupEnergies(term, groups, count)
                    : new double[][] {analysis.groupEnergies(term, groups, count, row)};
            for (double[] found : rows) {
                energies.put(found);
            }
        };
        return new PreparedCall(Objects.hash(term, count, row), computation, () -> {});
    }

    private static PreparedCall probe(long[] arguments, Analysis analysis) {
        int count = NativeMemory.count("the count of probes", arguments[0]);
        double[] probes = NativeMemory.doubles("probes", arguments[1], 3 * count);
        return new PreparedCall(
                0, () -> putPotentials(analysis.potentials(probes), arguments[2], arguments[3]), () -> {});
    }

    /** The map is kept, because a caller asks once for its size and then again for its values. */
    private PreparedCall map(NativeStruct struct, Analysis analysis) {
        double spacing = struct.doubleValue("spacing");
        boolean rectangular = struct.intValue("rectangular") != 0;
        long key = Double.doubleToLongBits(rectangular ? -spacing : spacing);
        Runnable computation = () -> {
            if (map == null || key != mapKey || !(spacing > 0)) {
                map = analysis.map(spacing, rectangular);
                mapKey = key;
            }
        };
        return new PreparedCall(Long.hashCode(key), computation, () -> deliver(Objects.requireNonNull(map), struct));
    }

    private static void deliver(PotentialMap map, NativeStruct struct) {
        struct.putInts("counts", map.counts());
        struct.put("origin", map.origin());
        struct.put("steps", map.steps());
        String file = struct.text("file");
        long room = struct.longValue("room");
        long valuesAt = struct.address("values");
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
