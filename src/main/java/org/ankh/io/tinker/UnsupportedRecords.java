package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.Subsystem;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Watches for the parameter records of physics that ANKH does not compute, such as charge penetration and charge flux.
 * A record matters only if it is the last for its classes, applies to an atom of the system, and has a value that makes
 * Tinker act on it.
 */
final class UnsupportedRecords {
    static final Set<String> KEYWORDS =
            Set.of("chgpen", "exchpol", "bndcflux", "angcflux", "chgtrn", "dipole", "dipole3", "dipole4", "dipole5");

    /**
     * The records by keyword, with charge flux last, and then by the classes of their atoms, read from the lower end. A
     * class of −n addresses atom n.
     */
    private final Map<String, Map<List<Integer>, Entry>> entries = new TreeMap<>(Comparator.reverseOrder());

    private record Entry(String place, boolean acts) {}

    void read(String keyword, Line line, boolean inKey) {
        if (!line.isInteger(1) || (!inKey && line.value(1) < 0)) {
            return;
        }
        line.separateNumbers(1);
        List<Integer> path = new ArrayList<>();
        while (path.size() < length(keyword)) {
            path.add(line.integer(1 + path.size(), "an atom class"));
        }
        // Penetration is on where its second value, the damping, is not zero. Other records start with their strengths.
        int first = 1 + path.size() + (keyword.equals("chgpen") ? 1 : 0);
        int values = keyword.equals("angcflux") ? 4 : keyword.equals("chgtrn") ? 2 : 1;
        boolean acts = false;
        for (int field = first; field < first + values && line.looksNumeric(field); field++) {
            acts |= line.number(field, "a value of " + keyword) != 0;
        }
        entries.computeIfAbsent(keyword, absent -> new HashMap<>()).put(ordered(path), new Entry(line.place(), acts));
    }

    /**
     * Refuses the records that would change the electrostatics, and returns a remark on each separate term of Tinker's.
     */
    List<String> check(
            Subsystem subsystem,
            Map<Integer, Integer> classes,
            UnsupportedKeywords.Terms present,
            TinkerSettings settings) {
        List<String> separate = new ArrayList<>();
        for (Map.Entry<String, Map<List<Integer>, Entry>> kind : entries.entrySet()) {
            String keyword = kind.getKey();
            boolean dipole = keyword.startsWith("dipole");
            if (!switchedOn(keyword, present, settings)
                    || kind.getValue().values().stream().noneMatch(Entry::acts)) {
                continue;
            }
            Entry found = find(subsystem, kind.getValue(), length(keyword), row -> {
                int type = (int) subsystem.rows().get(row, 0);
                return dipole ? type : classes.getOrDefault(type, type);
            });
            if (found != null && (dipole || keyword.equals("chgtrn"))) {
                separate.add(found.place() + ": the force field also has a term for " + physics(keyword));
            } else if (found != null) {
                throw new InputException(UnsupportedKeywords.refusal(found.place(), keyword, physics(keyword)));
            }
        }
        return separate;
    }

    private static boolean switchedOn(String keyword, UnsupportedKeywords.Terms present, TinkerSettings settings) {
        return switch (keyword) {
            case "chgpen" -> present.multipoles() || present.polarization();
            case "exchpol" -> present.polarization();
            case "bndcflux", "angcflux" -> present.any() && settings.enabled("chgflxterm");
            case "chgtrn" -> settings.enabled("chgtrnterm");
            default -> settings.enabled("dipoleterm");
        };
    }

    private static String physics(String keyword) {
        return switch (keyword) {
            case "chgpen" -> "charge penetration (HIPPO)";
            case "exchpol" -> "exchange polarization";
            case "bndcflux", "angcflux" -> "charge flux";
            case "chgtrn" -> "charge transfer";
            default -> "bond dipoles";
        };
    }

    /** How many bonded atoms a record names. */
    private static int length(String keyword) {
        return keyword.equals("angcflux") ? 3 : keyword.equals("bndcflux") || keyword.startsWith("dipole") ? 2 : 1;
    }

    private static @Nullable Entry find(
            Subsystem subsystem, Map<List<Integer>, Entry> records, int length, IntUnaryOperator classOf) {
        AtomRows rows = subsystem.rows();
        for (int row = 0; row < rows.count(); row++) {
            List<List<Integer>> paths = new ArrayList<>();
            List<Integer> single = List.of(-1 - subsystem.atom(row));
            int own = classOf.applyAsInt(row);
            if (length == 1) {
                paths.add(records.containsKey(single) ? single : List.of(own));
            }
            for (int link = rows.start(row); length > 1 && link < rows.end(row); link++) {
                int one = classOf.applyAsInt(rows.target(link));
                paths.add(List.of(one, own));
                for (int second = rows.start(row); length == 3 && second < link; second++) {
                    paths.add(List.of(one, own, classOf.applyAsInt(rows.target(second))));
                }
            }
            for (List<Integer> path : paths) {
                Entry entry = records.get(ordered(path));
                if (entry != null && entry.acts()) {
                    return entry;
                }
            }
        }
        return null;
    }

    private static List<Integer> ordered(List<Integer> path) {
        List<Integer> reversed = new ArrayList<>(path);
        Collections.reverse(reversed);
        return path.get(0) <= reversed.get(0) ? path : reversed;
    }
}
