package org.ankh.forcefield.vanderwaals;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The pairs of atom types that have a well of their own in place of the combining rules: Tinker's vdwpair, or NBFIX.
 */
final class TypePairs {
    /** Stands for every type that no pair names. */
    static final int UNPAIRED = -1;

    private final Map<Long, Well> wells = new HashMap<>();
    private final Set<Integer> named = new HashSet<>();

    private TypePairs() {}

    /** Of two rows for one pair, the later counts. Refuses a row that cannot be used. */
    static TypePairs of(TermConstants constants) {
        TypePairs pairs = new TypePairs();
        double[] rows = constants.table(VanDerWaals.TYPE_PAIRS);
        for (int at = 0; at < rows.length; at += VanDerWaals.TYPE_PAIRS.width()) {
            if (!isType(rows[at]) || !isType(rows[at + 1]) || !isSize(rows[at + 2]) || !isSize(rows[at + 3])) {
                throw new InputException("row " + at / VanDerWaals.TYPE_PAIRS.width() + " of van_der_waals.type_pairs"
                        + " must have two whole numbers, a distance and a depth, none of them negative");
            }
            pairs.wells.put(key((int) rows[at], (int) rows[at + 1]), new Well(rows[at + 2], rows[at + 3], 0));
            pairs.named.add((int) rows[at]);
            pairs.named.add((int) rows[at + 1]);
        }
        return pairs;
    }

    static boolean isType(double number) {
        return number >= 0 && number == (int) number;
    }

    static boolean isSize(double number) {
        return number >= 0 && Double.isFinite(number);
    }

    private static long key(int first, int second) {
        return (long) Math.min(first, second) << Integer.SIZE | Math.max(first, second);
    }

    /** A type, or {@link #UNPAIRED} if no pair names it. */
    int relevant(int type) {
        return !named.isEmpty() && named.contains(type) ? type : UNPAIRED;
    }

    @Nullable
    Well well(int first, int second) {
        return first == UNPAIRED || second == UNPAIRED ? null : wells.get(key(first, second));
    }
}
