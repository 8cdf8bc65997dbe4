package org.ankh.io.tinker;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;

/** Watches for Tinker physics that is not computed: refuses what would change our terms, and notes separate terms. */
final class UnsupportedKeywords {
    /** The keywords that count only in the key, by what they ask for. */
    private static final Map<String, String> IN_KEY = byKeyword(Map.of(
            "ligand mutate lambda ele-lambda", "alchemical scaling",
            "group group-molecule group-select group-inter group-intra", "weighting the energy by groups of atoms",
            "active inactive active-sphere", "restricting the energy to active atoms",
            "polarizable", "restricting polarization to listed atoms",
            "solvate", "implicit solvent",
            "smoothing deform", "potential smoothing"));

    private static final Map<String, String> ANYWHERE = byKeyword(Map.of(
            "external-field exfld-freq", "an external field",
            "neutral-groups neighbor-groups", "treating charges in groups",
            "rxnfieldterm", "a reaction field",
            "chg-buffer", "a buffered Coulomb law",
            "forcefield", "deriving charges as MMFF94 does",
            "polarization", "extrapolated (OPT) or truncated (TCG) polarization"));

    /** The records that matter only if the system has their classes. */
    private static final Map<String, String> RECORDS = byKeyword(Map.of(
            "chgpen", "charge penetration (HIPPO)",
            "bndcflux angcflux", "charge flux",
            "exchpol", "exchange polarization",
            "chgtrn", "charge transfer",
            "dipole dipole3 dipole4 dipole5", "bond dipoles"));

    private final Map<String, String> refusals = new LinkedHashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private boolean flux = true;

    static Set<String> keywords() {
        Set<String> all = new HashSet<>(IN_KEY.keySet());
        all.addAll(ANYWHERE.keySet());
        all.addAll(RECORDS.keySet());
        return all;
    }

    static boolean isApproximatePolarization(String value) {
        return value.matches("(opt|tcg)\\d?");
    }

    void inspect(String keyword, Line line, boolean inKey) {
        String physics = inKey ? IN_KEY.getOrDefault(keyword, ANYWHERE.get(keyword)) : ANYWHERE.get(keyword);
        if (physics != null) {
            refusals.remove(keyword);
            if (asks(keyword, line)) {
                refusals.put(keyword, refusal(line.place(), keyword, physics));
            }
        } else if (RECORDS.containsKey(keyword) && line.isInteger(1)) {
            int count = keyword.equals("angcflux") ? 3 : keyword.equals("bndcflux") || isDipole(keyword) ? 2 : 1;
            List<Integer> path = new ArrayList<>();
            while (path.size() < count) {
                path.add(line.integer(1 + path.size(), "an atom class"));
            }
            entries.add(new Entry(keyword, path, line.place()));
        } else if (keyword.equals("chgflxterm")) {
            flux = !line.lowerCase(1).equals("none");
        }
    }

    /** Refuses the first keyword that no later line took back. */
    void checkKeywords() {
        if (!refusals.isEmpty()) {
            throw new InputException(refusals.values().iterator().next());
        }
    }

    /** Refuses records that apply to these atoms, and returns the separate terms that Tinker would add. */
    List<String> checkRecords(int[] types, Map<Integer, Integer> classes, Adjacency bonds) {
        if (entries.isEmpty()) {
            return List.of();
        }
        Set<List<Integer>> byType = present(types, bonds);
        Set<List<Integer>> byClass = new HashSet<>();
        for (List<Integer> path : byType) {
            byClass.add(
                    path.stream().map(type -> classes.getOrDefault(type, type)).toList());
        }
        Map<String, String> separate = new LinkedHashMap<>();
        for (Entry entry : entries) {
            String keyword = entry.keyword();
            String physics = RECORDS.getOrDefault(keyword, keyword);
            if (!entry.appliesTo(isDipole(keyword) ? byType : byClass) || (!flux && keyword.endsWith("flux"))) {
                continue;
            }
            if (!isDipole(keyword) && !keyword.equals("chgtrn")) {
                throw new InputException(refusal(entry.place(), keyword, physics));
            }
            separate.putIfAbsent(physics, entry.place() + ": the force field also has a term for " + physics);
        }
        return List.copyOf(separate.values());
    }

    private static boolean asks(String keyword, Line line) {
        return switch (keyword) {
            case "chg-buffer" -> line.number(1, "the value of chg-buffer") != 0;
            case "forcefield" -> line.startsWith(1, "mmff94");
            case "polarization" -> isApproximatePolarization(line.lowerCase(1));
            default -> !line.lowerCase(1).equals("none");
        };
    }

    private static boolean isDipole(String keyword) {
        return keyword.startsWith("dipole");
    }

    private static String refusal(String place, String keyword, String physics) {
        return place + ": " + keyword + " is not supported: " + physics + " would change the energy";
    }

    /** The types of single atoms and of bonded pairs. */
    private static Set<List<Integer>> present(int[] types, Adjacency bonds) {
        Set<List<Integer>> paths = new HashSet<>();
        for (int atom = 0; atom < types.length; atom++) {
            paths.add(List.of(types[atom]));
            for (int entry = bonds.start(atom); entry < bonds.end(atom); entry++) {
                paths.add(List.of(types[atom], types[bonds.atom(entry)]));
            }
        }
        return paths;
    }

    private static Map<String, String> byKeyword(Map<String, String> grouped) {
        Map<String, String> result = new HashMap<>();
        for (Map.Entry<String, String> group : grouped.entrySet()) {
            for (String keyword : group.getKey().split(" ", -1)) {
                result.put(keyword, group.getValue());
            }
        }
        return result;
    }

    /** A record for one class, or for a chain of bonded ones. A negative number addresses a single atom. */
    private record Entry(String keyword, List<Integer> path, String place) {
        boolean appliesTo(Set<List<Integer>> present) {
            int last = path.size();
            return path.get(0) < 0
                    || (present.contains(path.subList(0, Math.min(2, last)))
                            && present.contains(path.subList(Math.max(0, last - 2), last)));
        }
    }
}
